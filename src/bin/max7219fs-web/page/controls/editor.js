// Changes the words of a page, and the times at which it shows.

import { read, writeAll } from "../server/files.js";
import { ALWAYS, OWN_CONTENT, isMadeAs } from "../server/overview.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { DayPicker, parseTimes, spellTimes } from "../view/times-picker.js";
import { labelOf } from "../view/words.js";
import { alarmTimes } from "./alarm.js";

/**
 * @typedef {import("../server/overview.js").Page} Page
 *
 * @typedef {object} Edit
 * @property {Page} page
 * @property {Record<string, string>} found What its files read when they were last looked at.
 * @property {Record<string, string>} offered What the form gave for them before it was touched.
 */

const form = find("#editor", HTMLFormElement);
const words = find("#editor-words", HTMLTextAreaElement);
const times = find("#editor-times", HTMLDetailsElement);
const from = find("#editor-from", HTMLInputElement);
const until = find("#editor-until", HTMLInputElement);
const schedule = find("#editor-schedule", HTMLInputElement);
const days = new DayPicker(find("#editor-days", HTMLElement));

/** @type {Edit | null} */
let current = null;

export function setUpEditor() {
  new Feedback(find(".feedback", HTMLElement, form)).onSubmit(form, save);
  find("#editor-cancel", HTMLElement).addEventListener("click", close);
  find("#editor-always", HTMLElement).addEventListener("click", () => fillTimes(ALWAYS, false));
}

/** @param {Page} page */
export function canEdit(page) {
  return hasWords(page) || page.name !== OWN_CONTENT;
}

/** @param {Page} page */
function hasWords({ content }) {
  return content === "text" || content === "number";
}

/** @param {Page} page */
export async function edit(page) {
  /** @type {Record<string, string>} */
  const found = {};
  // The overview has only the beginning of a long text.
  if (hasWords(page)) words.value = found[page.content] = await read(page.path + page.content);
  if (page.name !== OWN_CONTENT) found.when = page.when;

  setText(find("h3", HTMLElement, form), `Edit ${labelOf(page)}`);
  find("#editor-words-part", HTMLElement).hidden = !hasWords(page);
  times.hidden = page.name === OWN_CONTENT;
  times.open = page.when !== ALWAYS || !hasWords(page);
  fillTimes(page.when, isMadeAs("alarm", page));
  current = { page, found, offered: formValues(page) };
  form.hidden = false;
  (hasWords(page) ? words : find("summary", HTMLElement, times)).focus();
}

/**
 * @param {string} when
 * @param {boolean} isAlarm Its end follows from its beginning.
 */
function fillTimes(when, isAlarm) {
  const parsed = parseTimes(when);
  find("#editor-pickers", HTMLElement).hidden = parsed === null;
  find("#editor-schedule-part", HTMLElement).hidden = parsed !== null;
  find("#editor-until-part", HTMLElement).hidden = isAlarm;
  find("#editor-always", HTMLElement).hidden = isAlarm;
  schedule.value = parsed === null ? when : "";
  days.set(parsed?.days ?? "");
  from.value = parsed?.from ?? "";
  until.value = parsed?.until ?? "";
}

/** @param {Page} page */
function formValues(page) {
  /** @type {Record<string, string>} */
  const values = {};
  if (hasWords(page)) values[page.content] = words.value;
  if (page.name === OWN_CONTENT) return values;
  if (find("#editor-pickers", HTMLElement).hidden) {
    values.when = schedule.value;
  } else if (isMadeAs("alarm", page) && from.value !== "") {
    values.when = alarmTimes(days.get(), from.value);
  } else {
    // With no end it lasts the day out, and not just that minute.
    values.when = spellTimes({ days: days.get(), from: from.value, until: until.value || (from.value && "00:00") });
  }
  return values;
}

/** Writes only what has been changed here, so that nothing else is put back. */
async function save() {
  if (current === null) return;
  const { page, found, offered } = current;
  if (hasWords(page) && words.value.trim() === "") throw new Error("Write something, or cancel and remove it.");
  if (isMadeAs("alarm", page) && from.value + schedule.value === "") throw new Error("Choose a time first.");
  const changes = Object.entries(formValues(page)).filter(([file, value]) => value !== offered[file]);
  for (const [file] of changes) {
    const before = found[file];
    // A page that has gone meanwhile is made again.
    found[file] = await read(page.path + file).catch(() => before);
    if (found[file] !== before) {
      throw new Error(`Someone else has changed this to “${found[file].slice(0, 200)}”. Save again to replace that.`);
    }
  }
  await writeAll(page.path, Object.fromEntries(changes));
  close();
}

function close() {
  current = null;
  form.hidden = true;
  find("#pages-heading", HTMLElement).focus();
}
