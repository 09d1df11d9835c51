// Starts timers, and lists those that there are, to pause, lengthen or stop.

import { dismiss, fill, freeName, put } from "../server/changes.js";
import { read, remove, write } from "../server/files.js";
import { pathOf } from "../server/overview.js";
import { currentState, onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { nameOf, titleOf } from "../view/words.js";
import { pickedEntry, typedEntry } from "./timer-entry.js";

/** @typedef {import("../server/overview.js").Page} Page */

/** So many letters of a timer's name fit beside it on four blocks. */
const LETTERS_ON_LEDS = 3;

const feedback = new Feedback(find("#timer .feedback", HTMLElement));
const givenName = find("#timer-name", HTMLInputElement);

export function setUpTimer() {
  for (const preset of find("#timer-presets", HTMLElement).querySelectorAll("button")) {
    preset.addEventListener("click", () => feedback.runOnce(preset.value, () => start(preset.value)));
  }
  const valueOf = (/** @type {string} */ selector) => find(selector, HTMLInputElement).value;
  setUpForm("#timer-typed", () => typedEntry(valueOf("#timer-text")));
  setUpForm("#timer-picked", () => pickedEntry(valueOf("#timer-date"), valueOf("#timer-time")));

  /** @type {Rows<Page>} */
  const rows = new Rows(find("#timers", HTMLElement), "#timer-row", fillRow);
  onState(({ area }) => rows.show(area.pages.filter(({ content }) => content === "timer")));
}

/**
 * @param {string} selector
 * @param {() => import("./timer-entry.js").Entry} entry
 */
function setUpForm(selector, entry) {
  const form = find(selector, HTMLFormElement);
  const meaning = find("output", HTMLElement, form);
  form.addEventListener("input", () => setText(meaning, entry().meaning));
  feedback.onSubmit(form, async () => {
    const sentence = await start(entry().line);
    form.reset();
    setText(meaning, "");
    return sentence;
  });
}

/**
 * Each timer gets a page of its own, so that it ends no other.
 * @param {string} timer
 */
async function start(timer) {
  if (timer === "") throw new Error("Give a length, a date or a time first.");
  const { overview, area } = currentState();
  const stem = stemFor(timer);
  const words = [...givenName.value.normalize()].slice(0, 20).join("").match(/[\p{L}\p{Nd}]+/gu) ?? [];
  const name = [await freeName(stem), ...words].join("-");
  const path = pathOf(area, name);
  // A new page has the configured zone, which may no longer be the display's.
  await fill(name, { timezone: overview.timezone, timer });
  if (stem === "countdown" && (await read(`${path}timer`)) === "0") {
    await remove(path);
    throw new Error("That is in the past. To count up from it, write “since” and the date.");
  }
  if (words.length > 0 && area.kind === "matrix") {
    const icon = [...words.join("")].slice(0, LETTERS_ON_LEDS).join("");
    // On a narrow display there is no room for it.
    await fill(name, { font: "auto", icon }).catch(() => null);
  }
  givenName.value = "";
  return put(name, {}, "Started. It takes turns with the rest.");
}

/** @param {string} timer */
function stemFor(timer) {
  if (/^(up|since)\b/i.test(timer)) return "stopwatch";
  return /^(\d{4}-|@|until)/i.test(timer) ? "countdown" : "timer";
}

/**
 * @param {HTMLElement} row
 * @param {Page} page
 */
function fillRow(row, page) {
  const name = nameOf(page);
  const isLength = page.timer?.kind === "length";
  const isPaused = page.timer?.state === "paused";
  const isFinished = page.timer?.state === "finished";
  const send = (/** @type {string} */ line) => () => feedback.run(() => write(`${page.path}timer`, line));
  setText(find("strong", HTMLElement, row), titleOf(page));
  setText(find("small", HTMLElement, row), isPaused ? `${name} · Paused` : name);

  const verb = isPaused ? "Resume" : "Pause";
  const button = setButton(row, ".pause", `${verb} ${name}`, send(verb));
  setText(button, verb);
  button.hidden = !isLength || isFinished;
  setButton(row, ".less", `A minute less for ${name}`, send("add -1m")).hidden = !isLength || isFinished;
  setButton(row, ".more", `A minute more for ${name}`, send("add 1m")).hidden = !isLength;
  setButton(row, ".stop", `Stop ${name}`, () => feedback.run(() => dismiss(page)));
}
