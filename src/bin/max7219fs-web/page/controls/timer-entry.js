// What the page makes of a timer that is typed or picked. It says so before the timer starts.

import { counted } from "../view/words.js";

/**
 * @typedef {object} Entry
 * @property {string} line For the file `timer`.
 * @property {string} meaning Empty for a form that only the daemon knows.
 */

/** From the largest down. */
const UNITS = [
  { seconds: 86_400, name: "day", spelling: /^(d|days?)$/ },
  { seconds: 3600, name: "hour", spelling: /^(h|hrs?|hours?)$/ },
  { seconds: 60, name: "minute", spelling: /^(m|mins?|minutes?)$/ },
  { seconds: 1, name: "second", spelling: /^(s|secs?|seconds?)$/ },
];

const MINUTES = 2;

/**
 * @param {string} typed
 * @returns {Entry}
 */
export function typedEntry(typed) {
  const text = typed.trim().toLowerCase();
  const seconds = secondsWithColons(text) ?? secondsWithUnits(text);
  if (seconds === null) return { line: typed.trim(), meaning: "" };
  const hint = /^\d\d?:\d\d$/.test(text) ? " For a time of day, use “To a date or a time”." : "";
  return { line: String(seconds), meaning: `Counts down ${inWords(seconds)}.${hint}` };
}

/**
 * @param {string} date Either may be empty.
 * @param {string} time
 * @returns {Entry}
 */
export function pickedEntry(date, time) {
  const day = date === "" ? "" : new Date(`${date}T12:00`).toLocaleDateString("en-GB", { dateStyle: "full" });
  if (time === "") return { line: date, meaning: date === "" ? "" : `Counts the days until ${day}.` };
  const line = date === "" ? `until ${time}` : `${date} ${time}`;
  return { line, meaning: `Counts down to ${time}${day && ` on ${day}`}, by the display’s time.` };
}

/** @param {string} text */
function secondsWithColons(text) {
  if (!/^\d+(:[0-5]\d){1,2}$/.test(text)) return null;
  return text.split(":").reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

/**
 * A number alone is minutes, as the buttons are. After another unit it is the next one, as in `1h30`.
 * @param {string} text
 */
function secondsWithUnits(text) {
  const part = /^(\d+(?:[.,]\d+)?) ?([a-z]*) ?/;
  let seconds = 0;
  let index = -1;
  for (let rest = text; rest !== "" || index === -1; rest = rest.replace(part, "")) {
    const [, number, name] = part.exec(rest) ?? [];
    if (number === undefined) return null;
    const usual = index === -1 ? MINUTES : index + 1;
    const next = name === "" ? usual : UNITS.findIndex(({ spelling }) => spelling.test(name));
    if (next <= index || next >= UNITS.length) return null;
    index = next;
    seconds += Number(number.replace(",", ".")) * UNITS[index].seconds;
  }
  return Math.round(seconds);
}

/** @param {number} total */
function inWords(total) {
  const parts = [];
  let rest = total;
  for (const { seconds, name } of UNITS) {
    if (rest >= seconds) parts.push(counted(Math.floor(rest / seconds), name));
    rest %= seconds;
  }
  return parts.join(" ") || "no time";
}
