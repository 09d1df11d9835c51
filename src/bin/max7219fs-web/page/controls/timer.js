// Starts timers, and lists those that there are, to pause or stop.

import { dismiss, put } from "../server/changes.js";
import { write } from "../server/files.js";
import { PREFIX, STOPWATCH, isFinishedTimer } from "../server/pages.js";
import { onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { nameOf, titleOf } from "../view/words.js";

const TIMER = `${PREFIX}timer`;
const COUNTDOWN_TO_A_DATE = `${PREFIX}countdown`;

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
  onState(({ pages }) => rows.show(pages.filter((page) => page.kind === "timer")));
}

/** @param {string} timer */
async function start(timer) {
  if (timer === "") throw new Error("Write a length or a date first.");
  return put(pageFor(timer), { timer }, "Started.");
}

/**
 * Each kind of timer has its page, so that one for the tea does not end the count to a birthday.
 * @param {string} timer
 */
function pageFor(timer) {
  if (/^(up|since)\b/i.test(timer)) return STOPWATCH;
  return /^(\d{4}-|@)/.test(timer) ? COUNTDOWN_TO_A_DATE : TIMER;
}

/**
 * No file says whether a timer is paused, so it has both buttons.
 * @param {HTMLElement} row
 * @param {import("../server/pages.js").Page} page
 */
function fillRow(row, page) {
  const name = nameOf(page);
  setText(find("strong", HTMLElement, row), titleOf(page));
  setText(find("small", HTMLElement, row), name);

  /**
   * @param {string} command
   * @param {string} success
   */
  const tell = (command, success) =>
    feedback.run(async () => {
      await write(`${page.path}timer`, command);
      return success;
    });
  const pause = setButton(row, ".pause", `Pause ${name}`, () => tell("pause", "Paused."));
  const resume = setButton(row, ".resume", `Resume ${name}`, () => tell("resume", "It goes on."));
  setButton(row, ".stop", `Stop ${name}`, () => feedback.run(() => dismiss(page)));

  const canPause = page.name !== COUNTDOWN_TO_A_DATE && !isFinishedTimer(page);
  pause.hidden = !canPause;
  resume.hidden = !canPause;
}
