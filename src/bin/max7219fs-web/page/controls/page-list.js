// The pages of the chosen area, each to show or remove.

import { removePage, showPage } from "../server/changes.js";
import { OWN_CONTENT, PREFIX } from "../server/pages.js";
import { currentArea, onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { nameOf, titleOf } from "../view/words.js";
import { isAlarm } from "./alarms.js";

/** @typedef {import("../server/pages.js").Page} Page */

const feedback = new Feedback(find("#pages .feedback", HTMLElement));

/** The name of the page that shows. It is empty while the display is off. */
let showing = "";

export function setUpPageList() {
  const rows = new Rows(find("#pages ul", HTMLElement), "#page-row", fillRow);
  onState((state) => {
    // An alarm lights a display that has only been dimmed off.
    const isDark = !state.isOn && !state.pages.some(isAlarm);
    find("#dark", HTMLElement).hidden = !isDark;
    showing = isDark ? "" : state.showing;
    const pages = state.pages.filter(isWorthListing);
    rows.show(pages);
    find("#no-pages", HTMLElement).hidden = pages.length > 0;
  });
}

/**
 * An empty page is listed only if someone has made it on purpose.
 * @param {Page} page
 */
function isWorthListing({ kind, name }) {
  return kind !== "empty" || (name !== OWN_CONTENT && !name.startsWith(PREFIX));
}

/**
 * @param {HTMLElement} row
 * @param {Page} page
 */
function fillRow(row, page) {
  const title = titleOf(page);
  const name = nameOf(page);
  const isShowing = page.name === showing;
  const notes = [];
  if (isShowing) notes.push("Showing now");
  if (page.priority === "urgent") notes.push("Urgent");
  if (!title.startsWith(name)) notes.push(name);
  setText(find("strong", HTMLElement, row), title);
  setText(find("small", HTMLElement, row), notes.join(" · "));
  row.setAttribute("aria-current", String(isShowing));

  // A timer's title changes each second, and a screen reader would keep saying it.
  const isKnownByName = page.kind === "timer" || page.kind === "empty";
  const label = isKnownByName ? name : title;
  const show = () => feedback.run(() => showPage(currentArea(), page.name));
  setButton(row, ".show", `Show ${label}`, show).hidden = page.kind === "empty";
  setButton(row, ".remove", `Remove ${label}`, () => feedback.run(() => removePage(page)));
}
