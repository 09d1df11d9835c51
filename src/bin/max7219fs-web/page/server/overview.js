// The file `overview`, which says what is on the display. An area's own content is a page called `.`.

/**
 * @typedef {object} Timer
 * @property {"length" | "date" | "moment"} kind
 * @property {"running" | "paused" | "finished"} state
 * @property {"up" | "down"} counts
 * @property {number} seconds
 *
 * @typedef {object} Page
 * @property {string} name
 * @property {"" | "text" | "number" | "clock" | "timer" | "image" | "matrix.pbm" | "bar"} content
 * @property {string} value
 * @property {string} icon
 * @property {string} priority
 * @property {string} when
 * @property {number | null} next
 * @property {"empty" | "resting" | "outranked" | "waiting" | "covered" | "showing"} status
 * @property {Timer} [timer]
 * @property {string} path Its directory. This and the next are added here.
 * @property {number} readAt When the overview came, by `performance.now()`.
 *
 * @typedef {object} Area
 * @property {string} path Its directory, which here ends in `/`. That of the first panel is "".
 * @property {"matrix" | "7seg" | "16seg" | "bargraph"} kind
 * @property {number} pending
 * @property {string | null} line
 * @property {Page[]} pages
 *
 * @typedef {object} Overview
 * @property {number} power
 * @property {boolean} lit
 * @property {number} intensity
 * @property {string} dimming
 * @property {string} timezone
 * @property {number} utc_offset
 * @property {"ok" | "error"} bus
 * @property {Area[]} areas
 */

export const OWN_CONTENT = ".";
export const ALWAYS = "always";

/** The pages that are made here begin with this, so that none replaces a script's page. */
export const PREFIX = "web-";

/** @param {string} line */
export function parseOverview(line) {
  /** @type {Overview} */
  const overview = JSON.parse(line);
  const readAt = performance.now();
  for (const area of overview.areas) {
    if (area.path !== "") area.path += "/";
    for (const page of area.pages) {
      page.path = pathOf(area, page.name);
      page.readAt = readAt;
    }
  }
  return overview;
}

/**
 * @param {Area} area
 * @param {string} name
 */
export function pathOf(area, name) {
  return name === OWN_CONTENT ? area.path : `${area.path}pages/${name}/`;
}

/**
 * Whether it is sure that someone has switched the display off. Alerts light one that `dimming` has.
 * @param {Overview} overview
 */
export function isSwitchedOff({ power, dimming }) {
  return power === 0 && !dimming.includes("off");
}

/** @param {Area} area */
export function isZone(area) {
  return area.path.startsWith("zones/");
}

/**
 * Whether this web page has made `page`, and has named it after `stem`.
 * @param {string} stem
 * @param {Page} page
 */
export function isMadeAs(stem, page) {
  return page.name === PREFIX + stem || page.name.startsWith(`${PREFIX}${stem}-`);
}

/**
 * Whether `page` takes part in the turns now, or would if nothing outranked it.
 * @param {Page} page
 */
export function isAwake(page) {
  return page.status !== "empty" && page.status !== "resting";
}

/**
 * What the timer of `page` reads now. No overview comes for time that merely passes.
 * @param {Page} page
 */
export function secondsOf({ timer, readAt }) {
  if (timer === undefined) return 0;
  // It counts up from a moment that has yet to come.
  const isWaiting = timer.kind !== "length" && timer.seconds === 0;
  if (timer.state !== "running" || isWaiting) return timer.seconds;
  const passed = Math.floor((performance.now() - readAt) / 1000);
  return timer.counts === "up" ? timer.seconds + passed : Math.max(0, timer.seconds - passed);
}
