// The icon of a message: a built-in one, drawn as the LEDs will show it, or a picture.

import { copyTemplate, find } from "../view/dom.js";
import { Drawing } from "../view/drawing.js";
import { preparePicture } from "../view/picture-file.js";

/** @typedef {{emoji: string, rows: string[]}} Icon */

const picker = find("#icon-picker", HTMLDetailsElement);
const grid = find("#icons", HTMLElement);
const fileInput = find("#icon-file", HTMLInputElement);
const summary = find("#icon-chosen", HTMLElement);

/** @type {string | File} */
let chosen = "";

export function setUpIconPicker() {
  choose("", "None");
  picker.addEventListener("toggle", async () => {
    if (!picker.open || grid.querySelector("input") !== null) return;
    try {
      const response = await fetch("icons.txt");
      if (!response.ok) throw new Error(response.statusText);
      offerIcons(await response.text());
    } catch {
      grid.textContent = "The icons cannot be loaded. Close this, and open it again.";
    }
  });
  find("#icon-none", HTMLElement).addEventListener("click", () => {
    resetIconPicker();
    find("summary", HTMLElement, picker).focus();
  });
  fileInput.addEventListener("change", () => {
    const file = fileInput.files?.[0];
    if (file === undefined) return;
    uncheckIcons();
    choose(file, file.name);
  });
}

/** The value for the file `icon`. */
export async function chosenIcon() {
  return chosen instanceof File ? preparePicture(chosen) : chosen;
}

export function resetIconPicker() {
  uncheckIcons();
  fileInput.value = "";
  picker.open = false;
  choose("", "None");
}

function uncheckIcons() {
  for (const radio of grid.querySelectorAll("input")) radio.checked = false;
}

/**
 * @param {string | File} icon
 * @param {string | Element} look
 */
function choose(icon, look) {
  chosen = icon;
  summary.replaceChildren(look);
}

/**
 * The sheet is the daemon's own. Its paragraphs are headings, which begin with `//`, and blocks
 * of icons.
 * @param {string} sheet
 */
function offerIcons(sheet) {
  grid.replaceChildren();
  let group = copyTemplate("#icon-group");
  for (const paragraph of sheet.trim().split(/\n{2,}/)) {
    const heading = /^\/\/ ([^,.:;\n]*)/.exec(paragraph);
    if (heading !== null) {
      group = copyTemplate("#icon-group");
      find("legend", HTMLElement, group).textContent = heading[1];
    } else {
      group.append(...parseBlock(paragraph).map(makeChoice));
      grid.append(group);
    }
  }
}

/**
 * A block has icons side by side. Above each stand its emoji, the usual one first.
 * @param {string} block
 * @returns {Icon[]}
 */
function parseBlock(block) {
  const [headers, ...lines] = block.split("\n").map((line) => line.trim().split(/ +/));
  return headers.map((header, index) => {
    const [emoji] = header;
    const rows = lines.map((cells) => cells[index].replaceAll("#", "1"));
    return { emoji, rows };
  });
}

/** @param {Icon} icon */
function makeChoice(icon) {
  const label = copyTemplate("#icon-choice");
  const radio = find("input", HTMLInputElement, label);
  radio.setAttribute("aria-label", icon.emoji);
  radio.addEventListener("change", () => {
    const tile = document.createElement("span");
    tile.className = "icon";
    tile.setAttribute("role", "img");
    tile.setAttribute("aria-label", icon.emoji);
    tile.append(draw(icon));
    fileInput.value = "";
    choose(icon.emoji, tile);
  });
  label.title = icon.emoji;
  label.append(draw(icon));
  return label;
}

/** @param {Icon} icon */
function draw({ rows }) {
  const { svg } = new Drawing({ kind: "matrix", width: rows[0].length, height: rows.length, rows });
  svg.setAttribute("aria-hidden", "true");
  return svg;
}
