// Puts things on the chosen area, and takes them off. Each thing is a page, so it erases no other.

import { OUTRANKED, isRefusal, remove, write, writeAll } from "./files.js";
import { PREFIX, isAwake, isMadeAs, pathOf } from "./overview.js";
import { mayComeBack } from "./removal.js";
import { currentState, freshState } from "./state.js";

/**
 * @typedef {import("./files.js").Fields} Fields
 * @typedef {import("./overview.js").Page} Page
 */

const ONCE_DURATION_MS = "5000";

/**
 * Shows `fields` for one turn: now, or after what was sent so before.
 * @param {Fields} fields
 * @param {boolean} isUrgent
 * @returns {Promise<string>} What to tell the user.
 */
export async function showOnce(fields, isUrgent) {
  const name = await freeName("once");
  const priority = isUrgent ? "urgent" : "high";
  await fill(name, { duration_ms: ONCE_DURATION_MS, ...fields, priority, repeat: "1" });
  const { area } = await freshState();
  const isRival = (/** @type {Page} */ page) =>
    page.name !== name && isMadeAs("once", page) && isAwake(page) && page.priority === priority;
  if (area.pages.some(isRival)) return outcome(name, "Sent. It comes after the last one.");
  return bringForward(name, "Sent. It goes away by itself.");
}

/**
 * Adds a page with `fields`, and shows it now.
 * @param {string} stem
 * @param {Fields} fields
 * @param {boolean} isUrgent
 */
export async function keep(stem, fields, isUrgent) {
  const priority = isUrgent ? "urgent" : "normal";
  const success = isUrgent ? "It stays until someone dismisses it." : "Kept until you remove it.";
  return put(await freeName(stem), { ...fields, priority }, success);
}

/**
 * Writes `fields` to the page `name`, which is made if it is missing, and shows it now.
 * @param {string} name
 * @param {Fields} fields
 * @param {string} success
 */
export async function put(name, fields, success) {
  await fill(name, fields);
  // A message that shows once has been seen by now, and would outrank the page.
  const { area } = await freshState();
  const showing = area.pages.find(({ status }) => status === "showing");
  if (showing?.priority === "high" && isMadeAs("once", showing)) await remove(showing.path);
  return bringForward(name, success);
}

/**
 * Writes `fields` to the page `name`, which is made if it is missing.
 * @param {string} name
 * @param {Fields} fields
 */
export async function fill(name, fields) {
  // A new page would otherwise expire after the configured time.
  await writeAll(pathOf(currentState().area, name), { timeout_ms: "0", ...fields });
}

/**
 * @param {string} name
 * @param {string} success
 */
async function bringForward(name, success) {
  try {
    await showPage(name);
  } catch (error) {
    if (!isRefusal(error, OUTRANKED)) throw error;
  }
  return outcome(name, success);
}

/**
 * @param {string} name
 * @param {string} success
 */
async function outcome(name, success) {
  const { overview, area } = await freshState();
  const status = area.pages.find((page) => page.name === name)?.status;
  if (!overview.lit) return "Sent, but the display is switched off.";
  if (status === "outranked" || status === "covered") return "Sent. It waits behind something more important.";
  return status === "resting" ? "Sent. It waits for its time." : success;
}

/** @param {string} name */
export async function showPage(name) {
  await write(`${currentState().area.path}page`, name);
}

/**
 * Ends an alert or a timer. A script's page is only emptied, since the script will write it again.
 * @param {Page} page
 */
export async function dismiss(page) {
  await (page.name.startsWith(PREFIX) ? remove(page.path) : write(`${page.path}text`, ""));
}

/**
 * A name that no page has, such as `web-timer-2`. This also removes the empty pages that were made
 * here, so that none pile up.
 * @param {string} stem
 */
export async function freeName(stem) {
  const { area } = await freshState();
  /** @type {string[]} */
  const taken = [];
  for (const page of area.pages) {
    if (page.name.startsWith(PREFIX) && page.status === "empty" && !mayComeBack(page)) {
      await remove(page.path);
    } else {
      // A timer's own name follows its number.
      taken.push(`${page.name}-`);
    }
  }
  let number = 1;
  while (taken.some((name) => name.startsWith(`${PREFIX}${stem}-${number}-`))) number += 1;
  return `${PREFIX}${stem}-${number}`;
}
