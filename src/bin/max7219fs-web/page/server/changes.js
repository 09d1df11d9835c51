// Puts things on the chosen area, and takes them off. Each thing is a page, so it erases no other.

import { OUTRANKED, isRefusal, read, remove, write, writeAll } from "./files.js";
import { OWN_CONTENT, PREFIX, freeName, pathOf } from "./pages.js";
import { currentArea, forgetPage } from "./state.js";

/**
 * @typedef {import("./areas.js").Area} Area
 * @typedef {import("./files.js").Fields} Fields
 * @typedef {import("./pages.js").Page} Page
 */

/** All that shows once goes through these two pages, so that no empty ones pile up. */
const ONCE = `${PREFIX}once`;
const URGENT_ONCE = `${PREFIX}once-urgent`;

const ONCE_DURATION_MS = "5000";

/**
 * Shows `fields` now, for one turn.
 * @param {Fields} fields
 * @param {boolean} isUrgent
 * @returns {Promise<string>} What to tell the user.
 */
export async function showOnce(fields, isUrgent) {
  const area = currentArea();
  const name = isUrgent ? URGENT_ONCE : ONCE;
  const priority = isUrgent ? "urgent" : "high";
  // A fresh page has nothing of the last message: no icon, and no place in its scroll.
  await remove(pathOf(area, name));
  await fill(area, name, { duration_ms: ONCE_DURATION_MS, ...fields, priority, repeat: "1" });
  return bringForward(area, name, "Sent. It goes away by itself.");
}

/**
 * Adds a page with `fields`, and shows it now.
 * @param {string} stem The page's name is this with a number.
 * @param {Fields} fields
 * @param {boolean} isUrgent
 */
export async function keep(stem, fields, isUrgent) {
  const name = await freeName(currentArea(), stem);
  const priority = isUrgent ? "urgent" : "normal";
  const success = isUrgent ? "It stays until someone dismisses it." : "Kept until you remove it.";
  return put(name, { ...fields, priority }, success);
}

/**
 * Writes `fields` to the page `name`, which is made if it is missing, and shows it now.
 * @param {string} name
 * @param {Fields} fields
 * @param {string} success
 */
export async function put(name, fields, success) {
  const area = currentArea();
  // A new page would otherwise expire after the configured time.
  await fill(area, name, name === OWN_CONTENT ? fields : { ...fields, timeout_ms: "0" });
  return bringForward(area, name, success);
}

/**
 * @param {Area} area
 * @param {string} name
 * @param {Fields} fields
 */
async function fill(area, name, fields) {
  await writeAll(pathOf(area, name), fields);
  forgetPage(name);
}

/**
 * @param {Area} area
 * @param {string} name
 * @param {string} success
 */
async function bringForward(area, name, success) {
  try {
    await showPage(area, name);
  } catch (error) {
    if (!isRefusal(error, OUTRANKED)) throw error;
    return "Sent. It waits behind something more important.";
  }
  if ((await read("power")) === "1") return success;
  // What is urgent lights a display that has only been dimmed off.
  const priority = await read(`${pathOf(area, name)}priority`);
  return priority === "urgent" ? success : "Sent, but the display is switched off.";
}

/**
 * Starts a page's turn. A message that shows once gives way, since it would outrank the page.
 * @param {Area} area
 * @param {string} name
 */
export async function showPage(area, name) {
  const showing = await read(`${area.path}page`);
  if (showing === ONCE && name !== ONCE) await remove(pathOf(area, ONCE));
  await write(`${area.path}page`, name);
}

/** @param {Page} page */
export async function removePage(page) {
  if (page.name === OWN_CONTENT) {
    await clear(page);
  } else {
    await remove(page.path);
  }
}

/**
 * Ends an alert or a timer. A script's page is only cleared, since the script will write it again.
 * @param {Page} page
 */
export async function dismiss(page) {
  if (page.name.startsWith(PREFIX)) {
    await remove(page.path);
  } else {
    await clear(page);
  }
}

/** @param {Page} page */
async function clear(page) {
  // Only an empty text clears content of any kind. It does so on a bargraph too.
  await write(`${page.path}text`, "");
  forgetPage(page.name);
}
