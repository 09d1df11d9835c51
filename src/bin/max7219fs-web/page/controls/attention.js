// What asks for attention until someone ends it: an alarm, a finished timer, or something urgent.

import { dismiss } from "../server/changes.js";
import { write } from "../server/files.js";
import { ALWAYS, isAwake } from "../server/overview.js";
import { onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { labelOf, titleOf } from "../view/words.js";

/** @typedef {import("../server/overview.js").Page} Page */

/** They stay at the bottom of the screen, so more would cover the page. */
const MAX_ROWS = 2;

export function setUpAttention() {
  const feedback = new Feedback(find("#alarms-feedback", HTMLElement));
  /** @type {Rows<Page>} */
  const rows = new Rows(find("#alarms", HTMLElement), "#alarm-row", (row, page) => {
    const title = page.timer?.state === "finished" ? titleOf(page) : labelOf(page);
    const hasSchedule = page.when !== ALWAYS;
    const skip = (/** @type {string} */ line) => () => feedback.run(() => write(`${page.path}when`, line));
    setText(find("strong", HTMLElement, row), title);
    setButton(row, ".snooze", `Snooze ${title}`, skip("skip 9m")).hidden = !hasSchedule;
    setButton(row, ".stop", `Stop ${title}`, skip("skip")).hidden = !hasSchedule;
    setButton(row, ".dismiss", `Dismiss ${title}`, () => feedback.run(() => dismiss(page))).hidden = hasSchedule;
  });
  onState(({ overview }) => {
    rows.show(overview.areas.flatMap(({ pages }) => pages).filter(asksForAttention).slice(0, MAX_ROWS));
  });
}

/** @param {Page} page */
function asksForAttention(page) {
  return page.content !== "" && isAwake(page) && (page.timer?.state === "finished" || page.priority === "urgent");
}
