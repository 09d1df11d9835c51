// Polls for all that the stream of events does not tell: the pages, the power and the dimming.

import { read } from "./files.js";
import { pageNames, readPage } from "./pages.js";

/**
 * @typedef {import("./areas.js").Area} Area
 * @typedef {import("./pages.js").Page} Page
 *
 * @typedef {object} State
 * @property {Page[]} pages Those of the chosen area.
 * @property {string} showing The name of the page that has the turn.
 * @property {boolean} isOn
 * @property {number} intensity
 * @property {string} dimming
 * @property {string} busError Empty while the bus works.
 */

const POLL_MS = 1000;

/** A page takes several requests to read. So those that seldom change are read only a few a round. */
const QUIET_PAGES_A_ROUND = 2;

/** @type {((state: State) => void)[]} */
const listeners = [];

/**
 * The pages as they were last read, by name. The one that was read longest ago comes first.
 * @type {Map<string, Page>}
 */
const known = new Map();

/** @type {Area} */
let area = { name: "", path: "", isZone: false, kind: "matrix" };
let isPolling = false;
let lastShowing = "";
let round = new AbortController();

/** @param {(state: State) => void} listener */
export function onState(listener) {
  listeners.push(listener);
}

export function currentArea() {
  return area;
}

/** @param {Area} chosen */
export function startPolling(chosen) {
  area = chosen;
  isPolling = true;
  known.clear();
  refresh();
}

export function stopPolling() {
  isPolling = false;
  round.abort();
}

/**
 * Has the next round read a page that has been changed.
 * @param {string} name
 */
export function forgetPage(name) {
  known.delete(name);
}

/** Begins a round now. One that is under way is dropped, since it may tell of an older state. */
export async function refresh() {
  round.abort();
  if (!isPolling) return;
  round = new AbortController();
  const { signal } = round;
  // If the display has gone, the stream of events says so.
  const state = await readState(signal).catch(() => null);
  if (signal.aborted) return;
  const next = setTimeout(refresh, POLL_MS);
  signal.addEventListener("abort", () => clearTimeout(next));
  if (state === null) return;
  lastShowing = state.showing;
  for (const listener of listeners) listener(state);
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<State>}
 */
async function readState(signal) {
  const [names, showing, power, intensity, dimming, status] = await Promise.all([
    pageNames(area),
    read(`${area.path}page`),
    read("power"),
    read("intensity"),
    read("dimming"),
    read("status"),
  ]);
  const pages = await readPages(names, showing, signal);
  const busError = /^bus_error=(.*)$/m.exec(status)?.[1] ?? "";
  return { pages, showing, isOn: power === "1", intensity: Number(intensity), dimming, busError };
}

/**
 * @param {string[]} names
 * @param {string} showing
 * @param {AbortSignal} signal
 */
async function readPages(names, showing, signal) {
  signal.throwIfAborted();
  for (const name of known.keys()) {
    if (!names.includes(name)) known.delete(name);
  }
  const oldest = [...known.keys()].slice(0, QUIET_PAGES_A_ROUND);
  const due = [showing, lastShowing, ...oldest];
  const pages = [];
  for (const name of names) {
    let page = known.get(name) ?? null;
    if (page === null || page.kind === "timer" || due.includes(name)) {
      page = await readPage(area, name, signal);
      signal.throwIfAborted();
      known.delete(name);
      if (page !== null) known.set(name, page);
    }
    if (page !== null) pages.push(page);
  }
  return pages;
}
