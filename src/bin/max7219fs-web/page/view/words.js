// How pages and values are put to someone who knows no file's name.

import { OWN_CONTENT, PREFIX, isMadeAs, secondsOf } from "../server/overview.js";
import { currentState, displayTime } from "../server/state.js";

/** @typedef {import("../server/overview.js").Page} Page */

const DAY = 86_400;

/** For each step of `intensity`, the roundest of the percentages that the daemon takes as that step. */
const PERCENTAGES = [0, 5, 10, 20, 25, 30, 40, 45, 50, 60, 65, 75, 80, 85, 90, 100];

export const MAX_INTENSITY = PERCENTAGES.length - 1;

const KIND_NAMES = {
  "text": "Message",
  "number": "Number",
  "timer": "Timer",
  "clock": "Clock",
  "image": "Picture",
  "bar": "Bar",
  "matrix.pbm": "Drawing",
  "": "Drawing",
};

/** @type {Record<string, string | undefined>} */
const NUMBERED_NAMES = { timer: "Timer", countdown: "Countdown", stopwatch: "Stopwatch", picture: "Picture" };

/** How `icon` reads when it is a picture, such as `gif 8x8 2 frames`. */
const PICTURE_LINE = /^\w+ \d+x\d+ \d+ frames?$/;

/**
 * What a page shows, in a line.
 * @param {Page} page
 */
export function titleOf(page) {
  if (page.status === "empty") return "Nothing to show";
  switch (page.content) {
    case "text":
    case "number":
      return PICTURE_LINE.test(page.icon) ? page.value : `${page.icon} ${page.value}`.trim();
    case "timer":
      return timerTitle(page);
    case "clock":
      return clockTitle(page);
    default:
      return page.name.startsWith(PREFIX) ? nameOf(page) : KIND_NAMES[page.content];
  }
}

/**
 * What a page is called: by the name that someone gave it, or else by its kind.
 * @param {Page} page
 */
export function nameOf(page) {
  if (page.name === OWN_CONTENT) return KIND_NAMES[page.content];
  if (!page.name.startsWith(PREFIX)) return page.name;
  const [stem, number, ...given] = page.name.slice(PREFIX.length).split("-");
  if (stem === "alarm") return "Alarm";
  const word = NUMBERED_NAMES[stem];
  if (word === undefined) return KIND_NAMES[page.content];
  if (given.length > 0) return given.join(" ");
  return number === "1" ? word : `${word} ${number}`;
}

/**
 * What a screen reader calls a page. A timer's title changes each second, and it would keep saying it.
 * @param {Page} page
 */
export function labelOf(page) {
  return page.content === "timer" || page.status === "empty" ? nameOf(page) : titleOf(page);
}

/** @param {Page} page */
function clockTitle(page) {
  const kind = /%-?[HIMSRTX]/.test(page.value) ? "Clock" : "Date";
  const city = isMadeAs("clock", page) ? page.name.split("-").slice(2).filter((word) => !/^\d+$/.test(word)) : [];
  return city.length > 0 ? `${kind}, ${city.join(" ")}` : kind;
}

/** @param {Page} page */
function timerTitle(page) {
  if (page.timer?.state === "finished") return "Time is up";
  const seconds = secondsOf(page);
  if (page.timer?.kind !== "date" || seconds === 0) return lengthOf(seconds);
  // The LEDs count calendar days. Daylight saving may move that midnight by an hour.
  const now = displayTime() + currentState().overview.utc_offset;
  const thatDay = Math.round((now + (page.timer.counts === "up" ? -seconds : seconds)) / DAY);
  return counted(Math.abs(thatDay - Math.floor(now / DAY)), "day");
}

/** @param {number} seconds */
function lengthOf(seconds) {
  const days = Math.floor(seconds / DAY);
  const hours = Math.floor(seconds / 3600) % 24;
  const minutes = Math.floor(seconds / 60) % 60;
  const start = seconds >= 3600 ? `${hours}:${twoDigits(minutes)}` : minutes;
  return `${days > 0 ? `${counted(days, "day")} ` : ""}${start}:${twoDigits(seconds % 60)}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Such as `06:30`, by the display's offset of today.
 * @param {number} moment Seconds since 1970.
 */
export function timeOf(moment) {
  return localDate(moment).toISOString().slice(11, 16);
}

/**
 * Such as `tomorrow at 06:30`, for a page that rests.
 * @param {Page} page
 */
export function nextOf({ next, when }) {
  if (next === null) return "";
  const { utc_offset: offset } = currentState().overview;
  // The offset may be another by then, but the schedule has the time at which a span begins.
  const beginsASpan = (/** @type {number} */ moment) => ` ${when}`.includes(` ${timeOf(moment)}`);
  const guesses = next - displayTime() > 3600 ? [next, next + 3600, next - 3600] : [];
  const moment = guesses.find(beginsASpan) ?? next;
  const days = Math.floor((moment + offset) / DAY) - Math.floor((displayTime() + offset) / DAY);
  const weekday = localDate(moment).toLocaleDateString("en", { weekday: "long", timeZone: "UTC" });
  return `${["today", "tomorrow"][days] ?? `on ${weekday}`} at ${timeOf(moment)}`;
}

/**
 * A date whose UTC is the display's local time.
 * @param {number} moment
 */
function localDate(moment) {
  return new Date((moment + currentState().overview.utc_offset) * 1000);
}

/** @param {number} intensity */
export function percentOf(intensity) {
  return `${PERCENTAGES[intensity]}%`;
}

/** @param {number} number */
export function twoDigits(number) {
  return String(number).padStart(2, "0");
}
