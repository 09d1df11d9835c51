// What asks for attention until someone dismisses it: a finished timer, or something urgent.

import { dismiss } from "../server/changes.js";
import { isFinishedTimer } from "../server/pages.js";
import { onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { nameOf, titleOf } from "../view/words.js";

/** @typedef {import("../server/pages.js").Page} Page */

/** They stay at the bottom of the screen, so more would cover the page. */
const MAX_ALARMS = 2;

export function setUpAlarms() {
  const feedback = new Feedback(find("#alarms-feedback", HTMLElement));
  const rows = new Rows(find("#alarms", HTMLElement), "#alarm-row", (row, page) => {
    const isRunning = page.kind === "timer" && !isFinishedTimer(page);
    const title = isRunning ? nameOf(page) : titleOf(page);
    setText(find("strong", HTMLElement, row), title);
    setButton(row, "button", `Dismiss ${title}`, () => feedback.run(() => dismiss(page)));
  });
  onState(({ pages }) => rows.show(pages.filter(isAlarm).slice(0, MAX_ALARMS)));
}

/** @param {Page} page */
export function isAlarm(page) {
  return isFinishedTimer(page) || page.priority === "urgent";
}
