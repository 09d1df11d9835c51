// Reads what the pages of an area hold. The area's own content counts as a page called `.`.

import { NOT_FOUND, isRefusal, listDirectories, read } from "./files.js";

/**
 * @typedef {import("./areas.js").Area} Area
 *
 * @typedef {object} Content
 * @property {"text" | "number" | "timer" | "clock" | "image" | "bar" | "drawing" | "empty"} kind
 * @property {string} value What its file says.
 *
 * @typedef {object} Details
 * @property {string} name
 * @property {string} path
 * @property {string} icon
 * @property {string} priority
 * @property {string} timezone Only a clock has one.
 *
 * @typedef {Content & Details} Page
 */

export const OWN_CONTENT = ".";

/** The pages that are made here begin with this, so that none replaces a script's page. */
export const PREFIX = "web-";

const CONTENT_FILES = /** @type {const} */ (["text", "timer", "clock", "number", "image", "bar"]);

/**
 * @param {Area} area
 * @param {string} name
 */
export function pathOf(area, name) {
  return name === OWN_CONTENT ? area.path : `${area.path}pages/${name}/`;
}

/** @param {Area} area */
export async function pageNames(area) {
  return [OWN_CONTENT, ...(await listDirectories(`${area.path}pages/`))];
}

/**
 * @param {Area} area
 * @param {string} name
 * @param {AbortSignal} stop
 * @returns {Promise<Page | null>} Null if it has just been removed.
 */
export async function readPage(area, name, stop) {
  const path = pathOf(area, name);
  try {
    const content = await readContent(path, stop);
    const isEmpty = content.kind === "empty";
    const icon = isEmpty ? "" : await read(`${path}icon`, stop);
    const priority = isEmpty ? "" : await read(`${path}priority`, stop);
    const timezone = content.kind === "clock" ? await read(`${path}timezone`, stop) : "";
    return { ...content, name, path, icon, priority, timezone };
  } catch (error) {
    if (isRefusal(error, NOT_FOUND)) return null;
    throw error;
  }
}

/**
 * @param {string} path
 * @param {AbortSignal} stop
 * @returns {Promise<Content>}
 */
async function readContent(path, stop) {
  for (const kind of CONTENT_FILES) {
    const value = await read(path + kind, stop);
    if (value !== "") return { kind, value };
  }
  // The first two lines are the header. Which digit is dark depends on `polarity`.
  const picture = await read(`${path}matrix.pbm`, stop);
  const pixels = picture.split("\n").slice(2).join("");
  const isDrawn = pixels.includes("0") && pixels.includes("1");
  return { kind: isDrawn ? "drawing" : "empty", value: "" };
}

/** @param {Page} page */
export function isFinishedTimer(page) {
  return page.kind === "timer" && page.value === "0" && !isMadeAs("stopwatch", page);
}

/**
 * Whether this web page has made `page`, and has named it after `stem`.
 * @param {string} stem
 * @param {Page} page
 */
export function isMadeAs(stem, page) {
  return page.name.startsWith(`${PREFIX}${stem}-`);
}

/**
 * A name that no page of `area` has yet, such as `web-timer-2`.
 * @param {Area} area
 * @param {string} stem
 */
export async function freeName(area, stem) {
  const names = await pageNames(area);
  let number = 1;
  while (names.includes(`${PREFIX}${stem}-${number}`)) number += 1;
  return `${PREFIX}${stem}-${number}`;
}
