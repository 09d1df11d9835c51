// Takes a page off the display so that it can be brought back. The page is only emptied: its
// settings and its icon stay, and a script that writes to it goes on working.

import { read, write, writeAll } from "./files.js";
import { OWN_CONTENT, secondsOf } from "./overview.js";
import { currentState, displayTime } from "./state.js";

/**
 * @typedef {import("./files.js").Fields} Fields
 * @typedef {import("./overview.js").Page} Page
 */

const DAY = 86_400;

/** The path of the page that was taken off last. */
let lastPath = "";

/** @param {Page} page */
export function mayComeBack(page) {
  return page.path === lastPath;
}

/**
 * @param {Page} page
 * @returns {Promise<() => Promise<string>>} What brings it back, and gives a sentence about that.
 */
export async function takeOff(page) {
  const content = page.timer === undefined ? await contentOf(page) : null;
  // Only an empty text clears content of any kind. It does so on a bargraph too.
  await write(`${page.path}text`, "");
  lastPath = page.path;
  return async () => {
    // Another phone may have removed the empty page meanwhile.
    /** @type {Fields} */
    const settings = page.name === OWN_CONTENT ? {} : { when: page.when, priority: page.priority };
    await writeAll(page.path, { ...settings, ...(content ?? { timer: timerLines(page) }) });
    const hasMoved = page.content === "image" && !page.value.endsWith(" 1 frame");
    return hasMoved ? "It is back, but no longer moves. Send the picture again for that." : "It is back.";
  };
}

/**
 * @param {Page} page
 * @returns {Promise<Fields>}
 */
async function contentOf({ content, path }) {
  // The file of an image cannot be read back, but its LEDs can.
  const file = content === "image" || content === "" ? "matrix.pbm" : content;
  return { [file]: await read(path + file) };
}

/**
 * What makes the timer of `page` again, as if it had gone on meanwhile.
 * @param {Page} page
 */
function timerLines(page) {
  const seconds = secondsOf(page);
  const isUp = page.timer?.counts === "up";
  if (page.timer?.kind === "length") {
    return `${isUp ? "up " : ""}${seconds}${page.timer.state === "paused" ? "\npause" : ""}`;
  }
  const moment = Math.round(displayTime() + (isUp ? -seconds : seconds));
  // Daylight saving may put that midnight an hour from where today's offset has it.
  const day = Math.round((moment + currentState().overview.utc_offset) / DAY);
  const date = new Date(day * DAY * 1000).toISOString().slice(0, 10);
  return (isUp ? "since " : "") + (page.timer?.kind === "date" ? date : `@${moment}`);
}
