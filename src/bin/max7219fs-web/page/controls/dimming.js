// The brightness by the time of day.

import { write } from "../server/files.js";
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

let isFilled = false;

export function setUpDimming() {
  onState(({ dimming }) => {
    setText(find("#dimming-summary", HTMLElement), summaryOf(dimming));
    // An open form is the user's, and is left alone.
    if (!details.open || !isFilled) fillForm(dimming);
  });
  addButton.addEventListener("click", () => {
    find("input", HTMLElement, addRow("", "off")).focus();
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

/** @param {string} schedule */
function fillForm(schedule) {
  isFilled = true;
  list.replaceChildren();
  for (const [time, level] of entriesOf(schedule || SUGGESTION)) {
    addRow(time, level);
  }
}

/**
 * @param {string} time
 * @param {string} level An intensity, or `off`.
 */
function addRow(time, level) {
  const row = copyTemplate("#dimming-row");
  const select = find("select", HTMLSelectElement, row);
  for (let intensity = 0; intensity <= MAX_INTENSITY; intensity += 1) {
    select.add(new Option(percentOf(intensity), String(intensity)));
  }
  select.value = level;
  find("input", HTMLInputElement, row).value = time;
  find("button", HTMLElement, row).addEventListener("click", () => {
    row.remove();
    addButton.focus();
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
  await write("dimming", entries.join(" "));
  return entries.length === 0 ? "The display no longer dims by itself." : "Saved. It holds for every day.";
}
