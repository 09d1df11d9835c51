// What is on the chosen area, as the overview has it. Each page can be shown, edited and removed.

import { showPage } from "../server/changes.js";
import { write } from "../server/files.js";
import { ALWAYS, OWN_CONTENT, PREFIX, isMadeAs, isSwitchedOff, isZone } from "../server/overview.js";
import { takeOff } from "../server/removal.js";
import { currentState, displayTime, onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { DOUBLE_TAP_MS, Feedback } from "../view/feedback.js";
import { Rows, setButton } from "../view/rows.js";
import { counted, labelOf, nameOf, nextOf, timeOf, titleOf } from "../view/words.js";
import { canEdit, edit } from "./editor.js";

/** @typedef {import("../server/overview.js").Page} Page */

/** For this long a removal can be undone. */
const UNDO_MS = 30_000;

const feedback = new Feedback(find("#pages-feedback", HTMLElement));
const undoLine = find("#undo", HTMLElement);
let undoTimeout = 0;

export function setUpPageList() {
  /** @type {Rows<Page>} */
  const rows = new Rows(find("#pages ul", HTMLElement), "#page-row", fillRow);
  find("#dark button", HTMLElement).addEventListener("click", () => {
    find("#pages-heading", HTMLElement).focus();
    feedback.run(() => write("power", "1"));
  });
  onState(({ overview, area }) => {
    find("#dark", HTMLElement).hidden = overview.lit;
    setText(find("#dark span", HTMLElement), `The display is off.${isSwitchedOff(overview) ? " Alarms do not light it." : ""}`);
    const pages = area.pages.filter(isWorthListing);
    rows.show(pages);
    find("#no-pages", HTMLElement).hidden = pages.length > 0 || area.pending > 0;

    const waiting = area.pending - (area.line === null ? 0 : 1);
    const notes = [];
    if (area.line !== null) notes.push(showingNow());
    if (waiting > 0) notes.push(`${counted(waiting, "message")} waiting`);
    const queue = find("#queue", HTMLElement);
    queue.hidden = area.pending === 0;
    queue.setAttribute("aria-current", String(area.line !== null && overview.lit));
    setText(find("strong", HTMLElement, queue), area.line ?? "Messages that show once");
    setText(find("small", HTMLElement, queue), notes.join(" · "));
  });
}

/**
 * An empty page is listed only if someone has made it on purpose.
 * @param {Page} page
 */
function isWorthListing({ status, name }) {
  return status !== "empty" || (name !== OWN_CONTENT && !name.startsWith(PREFIX));
}

/**
 * Whether `page` stands for a panel that has nothing of its own, and shows its zones.
 * @param {Page} page
 */
function isOnlyZones(page) {
  const { overview, area } = currentState();
  if (page.name !== OWN_CONTENT || page.content !== "" || isZone(area)) return false;
  const zones = overview.areas.filter((zone) => isZone(zone) && zone.kind === area.kind);
  return zones.some(({ pending, pages }) => pending > 0 || pages.some(({ content }) => content !== ""));
}

function showingNow() {
  return currentState().overview.lit ? "Showing now" : "Would show, but the display is off";
}

/**
 * An alarm that is due soon, and not at its own time.
 * @param {Page} page
 */
function isSnoozed(page) {
  const { next, when } = page;
  return isMadeAs("alarm", page) && next !== null && next - displayTime() < 3600 && !when.includes(`${timeOf(next)}-`);
}

/** @param {Page} page */
function statusOf(page) {
  const { area } = currentState();
  switch (page.status) {
    case "showing":
      return showingNow();
    case "covered":
      return area.line === null ? "Hidden by what its panel shows" : "Hidden until the messages are through";
    case "outranked": {
      const rival = area.pages.find(({ status }) => status === "showing" || status === "covered");
      return `Hidden by something more important${rival === undefined ? "" : `: ${labelOf(rival)}`}`;
    }
    case "resting":
      return isSnoozed(page) ? `Snoozed until ${timeOf(page.next ?? 0)}` : `Next ${nextOf(page)}`;
    case "waiting":
      return "Takes turns";
    default:
      return "";
  }
}

/**
 * @param {HTMLElement} row
 * @param {Page} page
 */
function fillRow(row, page) {
  const isZones = isOnlyZones(page);
  const title = isZones ? "Its zones" : titleOf(page);
  const label = isZones ? title : labelOf(page);
  const isAlarm = isMadeAs("alarm", page);
  const notes = [statusOf(page)];
  if (isZones) {
    notes.push("Choose a zone above to change it");
  } else if (!title.startsWith(nameOf(page))) {
    notes.push(nameOf(page));
  }
  if (page.priority === "urgent" && !isAlarm) notes.push("Urgent");
  if (page.when !== ALWAYS) notes.push(isAlarm ? page.when.replace(/-\d\d:\d\d$/, "") : page.when);
  setText(find("strong", HTMLElement, row), title);
  setText(find("small", HTMLElement, row), notes.filter((note) => note !== "").join(" · "));
  row.dataset.status = page.status;
  row.setAttribute("aria-current", String(page.status === "showing" && currentState().overview.lit));

  const isEmpty = page.status === "empty";
  const canShow = page.status === "waiting" || page.status === "showing";
  setButton(row, ".show", `Show ${label}`, () => feedback.run(() => showPage(page.name))).hidden = !canShow;
  setButton(row, ".stop", `Stop ${label}`, () => feedback.run(() => write(`${page.path}when`, "skip"))).hidden = !isSnoozed(page);
  setButton(row, ".edit", `Edit ${label}`, () => feedback.run(() => edit(page))).hidden = isEmpty || !canEdit(page);
  setButton(row, ".remove", `Remove ${label}`, () => feedback.runOnce(page.path, () => removeWithUndo(page, label))).hidden =
    isEmpty || isZones;
}

/**
 * @param {Page} page
 * @param {string} label
 */
async function removeWithUndo(page, label) {
  const bringBack = await takeOff(page);
  setText(find("span", HTMLElement, undoLine), `Removed: ${label}`);
  undoLine.hidden = false;
  clearTimeout(undoTimeout);
  undoTimeout = setTimeout(hideUndo, UNDO_MS);
  setButton(undoLine, "button", "Undo", () =>
    feedback.runOnce("undo", async () => {
      const sentence = await bringBack();
      // Otherwise a double tap would reach what lies under the button.
      clearTimeout(undoTimeout);
      undoTimeout = setTimeout(hideUndo, DOUBLE_TAP_MS);
      return sentence;
    }),
  );
}

function hideUndo() {
  if (undoLine.contains(document.activeElement)) find("#pages-heading", HTMLElement).focus({ preventScroll: true });
  undoLine.hidden = true;
}
