// The areas of the display: its panels and zones.

import { listDirectories, read } from "./files.js";

/**
 * @typedef {object} Area
 * @property {string} name
 * @property {string} path Its directory. That of a nameless panel is the root, "".
 * @property {boolean} isZone
 * @property {"matrix" | "segments" | "bargraph"} kind
 */

/** @param {import("./events.js").Leds} leds */
export async function listAreas(leds) {
  /** @type {Area[]} */
  const areas = [];
  for (const { name, kind } of leds.panels) {
    const path = name === "" ? "" : `panels/${name}/`;
    const hasSegments = kind === "7seg" || kind === "16seg";
    areas.push({ name, path, isZone: false, kind: hasSegments ? "segments" : kind });
  }
  const directories = await listDirectories("");
  if (directories.includes("zones")) {
    for (const name of await listDirectories("zones/")) {
      const path = `zones/${name}/`;
      areas.push({ name, path, isZone: true, kind: await kindOfZone(path) });
    }
  }
  return areas;
}

/**
 * No file names a zone's kind. One row of a matrix is of no more use than a bargraph.
 * @param {string} path
 * @returns {Promise<Area["kind"]>}
 */
async function kindOfZone(path) {
  if ((await read(`${path}num_chars`)) !== "0") return "segments";
  const size = await read(`${path}size`);
  return size.endsWith("x1") ? "bargraph" : "matrix";
}
