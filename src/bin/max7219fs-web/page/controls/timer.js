// Starts timers, and lists those that there are, to pause or stop.

import { dismiss, put } from "../server/changes.js";
import { read, remove, writeAll } from "../server/files.js";
import { freeName, isFinishedTimer, isMadeAs, pathOf } from "../server/pages.js";
import { isPaused, noteTimers, pause, resume } from "../server/pauses.js";
import { currentArea, onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { nameOf, titleOf } from "../view/words.js";

/** A timer of up to this many seconds stays on the display. A longer one takes turns with the rest. */
const LONGEST_WATCHED = 3600;

const BARE_NUMBER = /^\d+(\.\d+)?$/;

const feedback = new Feedback(find("#timer .feedback", HTMLElement));

export function setUpTimer() {
  for (const preset of find("#timer-presets", HTMLElement).querySelectorAll("button")) {
    preset.addEventListener("click", () => feedback.run(() => start(preset.value)));
  }

  const form = find("#timer form", HTMLFormElement);
  const text = find("#timer-text", HTMLInputElement);
  feedback.onSubmit(form, async () => {
    const sentence = await start(text.value.trim());
    form.reset();
    return sentence;
  });

  const rows = new Rows(find("#timers", HTMLElement), "#timer-row", fillRow);
  onState(({ pages }) => {
    const timers = pages.filter((page) => page.kind === "timer");
    noteTimers(timers);
    rows.show(timers);
  });
}

/**
 * Each timer gets a page of its own, so that it ends no other.
 * @param {string} typed
 */
async function start(typed) {
  if (typed === "") throw new Error("Write a length or a date first.");
  // The daemon takes a number as seconds, but the buttons beside this field are in minutes.
  const timer = BARE_NUMBER.test(typed) ? `${typed} min` : typed;
  const stem = stemFor(timer);
  const area = currentArea();
  const name = await freeName(area, stem);
  const path = pathOf(area, name);
  await writeAll(path, { timer });

  const seconds = Number(await read(`${path}timer`));
  if (seconds === 0 && stem === "countdown") {
    await remove(path);
    throw new Error("That is in the past. To count up from it, write “since” in front.");
  }
  if (seconds > LONGEST_WATCHED) return put(name, {}, "Started. It takes turns with the rest.");
  return put(name, { duration_ms: "0" }, "Started.");
}

/** @param {string} timer */
function stemFor(timer) {
  if (/^(up|since)\b/i.test(timer)) return "stopwatch";
  return /^(\d{4}-|@)/.test(timer) ? "countdown" : "timer";
}

/**
 * @param {HTMLElement} row
 * @param {import("../server/pages.js").Page} page
 */
function fillRow(row, page) {
  const name = nameOf(page);
  const canPause = !isMadeAs("countdown", page) && !isFinishedTimer(page);
  const standsStill = canPause && isPaused(page);
  setText(find("strong", HTMLElement, row), titleOf(page));
  setText(find("small", HTMLElement, row), standsStill ? `${name} · Paused` : name);

  const verb = standsStill ? "Resume" : "Pause";
  const action = standsStill ? resume : pause;
  const button = setButton(row, ".pause", `${verb} ${name}`, () => feedback.run(() => action(page)));
  setText(button, verb);
  button.hidden = !canPause;
  setButton(row, ".stop", `Stop ${name}`, () => feedback.run(() => dismiss(page)));
}
