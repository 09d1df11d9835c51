// The latest overview, and the area that the controls are for. Controls listen here, and draw from it.

import { read } from "./files.js";
import { parseOverview, secondsOf } from "./overview.js";

/**
 * @typedef {import("./overview.js").Area} Area
 * @typedef {import("./overview.js").Overview} Overview
 * @typedef {{overview: Overview, area: Area}} State
 * @typedef {(state: State & {isNews: boolean}) => void} Listener It is news if the display has just told it.
 */

const TICK_MS = 250;

/** @type {Listener[]} */
const listeners = [];

/** @type {Overview | null} */
let latest = null;
let chosenPath = "";

/** How far the display's clock is ahead of this device's. */
let clockLeadMs = 0;

/** What the timers read when the listeners were last told. */
let toldSeconds = "";

/** @param {Listener} listener */
export function onState(listener) {
  listeners.push(listener);
}

/** The controls are hidden until there is one. */
export function currentState() {
  if (latest === null) throw new Error("The display has not answered yet.");
  return stateOf(latest);
}

/** The state as it is at this moment. The events may not have caught up with a change yet. */
export async function freshState() {
  return stateOf(parseOverview(await read("overview")));
}

/** @param {Overview} overview */
export function setOverview(overview) {
  latest = overview;
  tellListeners(true);
}

/** @param {string} path */
export function chooseArea(path) {
  chosenPath = path;
  tellListeners();
}

/** @param {number} milliseconds Since 1970, by the display's clock. */
export function setDisplayTime(milliseconds) {
  clockLeadMs = Number.isNaN(milliseconds) ? 0 : milliseconds - Date.now();
}

/** Seconds since 1970, by the display's clock. */
export function displayTime() {
  return (Date.now() + clockLeadMs) / 1000;
}

/**
 * @param {Overview} overview
 * @returns {State}
 */
function stateOf(overview) {
  return { overview, area: overview.areas.find(({ path }) => path === chosenPath) ?? overview.areas[0] };
}

function tellListeners(isNews = false) {
  if (latest === null) return;
  const state = { ...stateOf(latest), isNews };
  toldSeconds = timerReadings();
  for (const listener of listeners) listener(state);
}

function timerReadings() {
  return latest === null ? "" : stateOf(latest).area.pages.map(secondsOf).join();
}

setInterval(() => {
  if (timerReadings() !== toldSeconds) tellListeners();
}, TICK_MS);
