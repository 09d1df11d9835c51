// The display's time zone, which alarms and dimming go by, and a notice if its time is not this device's.

import { read, write } from "../server/files.js";
import { currentState, displayTime, onState } from "../server/state.js";
import { find, setText } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { OWN_ZONE, addZones, cityOf } from "../view/time-zones.js";

/** A smaller difference between the two clocks is not worth a notice. */
const TOLERANCE_SECONDS = 120;

const details = find("#time-zone", HTMLDetailsElement);
const select = find("#time-zone-choice", HTMLSelectElement);
const notice = find("#other-time", HTMLElement);
const adoptButton = find("button", HTMLElement, notice);
const feedback = new Feedback(find("#time-zone-feedback", HTMLElement));

/** The zone that the list was last set to. It is not set again over a choice. */
let shownZone = "";

export function setUpTimeZone() {
  addZones(select);
  feedback.onSubmit(find("form", HTMLFormElement, details), () => changeZone(select.value));
  adoptButton.addEventListener("click", () => {
    find("summary", HTMLElement, details).focus();
    feedback.run(() => changeZone(OWN_ZONE));
  });
  onState(({ overview }) => {
    showZone(overview.timezone);
    showDifference(overview.utc_offset);
  });
}

/** @param {string} zone */
function showZone(zone) {
  if (zone === shownZone) return;
  shownZone = zone;
  if (![...select.options].some(({ value }) => value === zone)) select.add(new Option(zone, zone));
  select.value = zone;
  setText(find("#time-zone-summary", HTMLElement), zone === "system" ? "Its system’s" : cityOf(zone));
}

/** @param {number} offset */
function showDifference(offset) {
  const isOtherZone = offset !== -60 * new Date().getTimezoneOffset();
  const isClockWrong = Math.abs(displayTime() - Date.now() / 1000) > TOLERANCE_SECONDS;
  notice.hidden = !isOtherZone && !isClockWrong;
  adoptButton.hidden = !isOtherZone;
  const minutes = Math.round((displayTime() + offset - Date.now() / 1000) / 60 + new Date().getTimezoneOffset());
  const length = `${Math.floor(Math.abs(minutes) / 60)} h ${Math.abs(minutes) % 60} min`.replace(/^0 h | 0 min$/, "");
  const cause = isClockWrong ? " Its clock is put right once it is on the internet." : "";
  setText(find("span", HTMLElement, notice), `The display’s time is ${length} ${minutes > 0 ? "ahead of" : "behind"} yours.${cause}`);
}

/**
 * Each page has a zone of its own. The clocks that showed the display's time go on doing so.
 * @param {string} zone
 */
async function changeZone(zone) {
  const { overview } = currentState();
  const clocks = overview.areas.flatMap(({ pages }) => pages).filter(({ content, path }) => content === "clock" && path !== "");
  await write("timezone", zone);
  for (const { path } of clocks) {
    if ((await read(`${path}timezone`)) === overview.timezone) await write(`${path}timezone`, zone);
  }
  return "Saved. Clocks, alarms and dimming go by it.";
}
