// Tells which timers are paused. No file says so, but a running timer reads differently each second.

import { read, write } from "./files.js";

/** @typedef {import("./pages.js").Page} Page */

/** A timer that reads the same for this long stands still. */
const STILL_MS = 1500;

/**
 * What each timer read last, and since when. The keys are the pages' paths.
 * @type {Map<string, {value: string, since: number}>}
 */
const readings = new Map();

/** @param {Page[]} timers All that there are, as they have just been read. */
export function noteTimers(timers) {
  for (const path of readings.keys()) {
    if (!timers.some((timer) => timer.path === path)) readings.delete(path);
  }
  for (const { path, value } of timers) {
    if (readings.get(path)?.value !== value) readings.set(path, { value, since: performance.now() });
  }
}

/** @param {Page} timer */
export function isPaused(timer) {
  const reading = readings.get(timer.path);
  return reading !== undefined && performance.now() - reading.since > STILL_MS;
}

/** @param {Page} timer */
export async function pause({ path }) {
  await write(`${path}timer`, "pause");
  readings.set(path, { value: await read(`${path}timer`), since: -Infinity });
}

/** @param {Page} timer */
export async function resume({ path }) {
  await write(`${path}timer`, "resume");
  readings.delete(path);
}
