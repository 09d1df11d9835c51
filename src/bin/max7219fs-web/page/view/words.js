// How pages and values are put to someone who knows no file's name.

import { OWN_CONTENT, PREFIX, isFinishedTimer, isMadeAs } from "../server/pages.js";

/** @typedef {import("../server/pages.js").Page} Page */

export const MAX_INTENSITY = 15;

const KIND_NAMES = {
  text: "Message",
  number: "Number",
  timer: "Timer",
  clock: "Clock",
  image: "Picture",
  bar: "Bar",
  drawing: "Drawing",
  empty: "Nothing to show",
};

const NUMBERED_NAMES = { timer: "Timer", countdown: "Countdown", stopwatch: "Stopwatch", picture: "Picture" };

/** How `icon` reads when it is a picture, such as `gif 8x8 2 frames`. */
const PICTURE_LINE = /^\w+ \d+x\d+ \d+ frames?$/;

/**
 * What a page shows, in a line.
 * @param {Page} page
 */
export function titleOf(page) {
  switch (page.kind) {
    case "text":
    case "number":
      return PICTURE_LINE.test(page.icon) ? page.value : `${page.icon} ${page.value}`.trim();
    case "timer":
      return isFinishedTimer(page) ? "Time is up" : duration(Math.trunc(Number(page.value)));
    case "clock":
      return page.timezone.includes("/") ? `Clock, ${cityOf(page.timezone)}` : "Clock";
    case "bar":
      return `Bar at ${page.value}`;
    case "image":
      return page.name.startsWith(PREFIX) ? nameOf(page) : KIND_NAMES.image;
    default:
      return KIND_NAMES[page.kind];
  }
}

/**
 * What a page is called: by the name that a script gave it, or else by its kind.
 * @param {Page} page
 */
export function nameOf(page) {
  if (page.name === OWN_CONTENT) return KIND_NAMES[page.kind];
  if (!page.name.startsWith(PREFIX)) return page.name;
  // Nothing but their numbers tells two of these apart.
  for (const [stem, word] of Object.entries(NUMBERED_NAMES)) {
    if (!isMadeAs(stem, page)) continue;
    const number = page.name.slice(page.name.lastIndexOf("-") + 1);
    return number === "1" ? word : `${word} ${number}`;
  }
  return KIND_NAMES[page.kind];
}

/** @param {string} timezone Such as `America/New_York`. */
export function cityOf(timezone) {
  return timezone.slice(timezone.lastIndexOf("/") + 1).replaceAll("_", " ");
}

/**
 * An intensity of 0 is dim, not dark, so it is the first of 16 steps.
 * @param {number} intensity
 */
export function percentOf(intensity) {
  return `${Math.round((100 * (intensity + 1)) / (MAX_INTENSITY + 1))}%`;
}

/** @param {number} seconds */
function duration(seconds) {
  const days = Math.ceil(seconds / 86_400);
  if (days > 1) return `${days} days`;
  const hours = Math.floor(seconds / 3600);
  const minutes = Math.floor(seconds / 60) % 60;
  const start = hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes;
  return `${start}:${twoDigits(seconds % 60)}`;
}

/** @param {number} number */
function twoDigits(number) {
  return String(number).padStart(2, "0");
}
