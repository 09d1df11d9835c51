// The brightness by the time of day.

import { read, write } from "../server/files.js";
import { onState } from "../server/state.js";
import { copyTemplate, find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { MAX_INTENSITY, percentOf } from "../view/words.js";

/** What the form holds while the display has no schedule. */
const SUGGESTION = "07:00=8 22:00=0";

const details = find("#dimming", HTMLDetailsElement);
const form = find("form", HTMLFormElement, details);
const list = find("ul", HTMLElement, details);
const addButton = find("#dimming-add", HTMLElement);

/**
 * The display's schedule that the form was filled from.
 * @type {string | null}
 */
let origin = null;
let isTouched = false;

export function setUpDimming() {
  onState(({ overview: { dimming } }) => {
    setText(find("#dimming-summary", HTMLElement), summaryOf(dimming));
    if (!isTouched && dimming !== origin) fillForm(dimming);
  });
  form.addEventListener("input", () => (isTouched = true));
  addButton.addEventListener("click", () => {
    isTouched = true;
    find("input", HTMLElement, addRow()).focus();
  });
  new Feedback(find(".feedback", HTMLElement, details)).onSubmit(form, save);
}

/**
 * The time and the level of each change in `schedule`.
 * @param {string} schedule
 */
function entriesOf(schedule) {
  return schedule.split(" ").map((entry) => entry.split("="));
}

/** @param {string} schedule */
function summaryOf(schedule) {
  if (schedule === "") return "Not set";
  const changes = [];
  for (const [time, level] of entriesOf(schedule)) {
    changes.push(`${time} ${level === "off" ? "off" : percentOf(Number(level))}`);
  }
  return changes.join(", ");
}

/**
 * The rows that there are stay, since one may have the focus.
 * @param {string} schedule
 */
function fillForm(schedule) {
  origin = schedule;
  const entries = entriesOf(schedule || SUGGESTION);
  for (const [index, [time, level]] of entries.entries()) {
    const row = list.children[index] ?? addRow();
    find("input", HTMLInputElement, row).value = time;
    find("select", HTMLSelectElement, row).value = level;
  }
  for (const row of [...list.children].slice(entries.length)) removeRow(row);
}

/** @param {Element} row */
function removeRow(row) {
  if (row.contains(document.activeElement)) addButton.focus();
  row.remove();
}

function addRow() {
  const row = copyTemplate("#dimming-row");
  const select = find("select", HTMLSelectElement, row);
  for (let intensity = 0; intensity <= MAX_INTENSITY; intensity += 1) {
    select.add(new Option(percentOf(intensity), String(intensity)));
  }
  find("button", HTMLElement, row).addEventListener("click", () => {
    isTouched = true;
    removeRow(row);
  });
  list.append(row);
  return row;
}

async function save() {
  const entries = [];
  for (const row of list.children) {
    const time = find("input", HTMLInputElement, row).value;
    if (time === "") throw new Error("Fill in each time, or remove its row.");
    entries.push(`${time}=${find("select", HTMLSelectElement, row).value}`);
  }
  const expected = origin;
  origin = await read("dimming");
  if (origin !== expected) {
    throw new Error(`Someone else has changed this to “${summaryOf(origin)}”. Save again to replace that.`);
  }
  await write("dimming", entries.join(" "));
  origin = await read("dimming");
  isTouched = false;
  return entries.length === 0 ? "The display no longer dims by itself." : "Saved. It holds for every day.";
}
