// Sets an alarm. It is an urgent page with a schedule, so it rings with no phone near.

import { fill, freeName } from "../server/changes.js";
import { write } from "../server/files.js";
import { isSwitchedOff, pathOf } from "../server/overview.js";
import { currentState, displayTime, freshState } from "../server/state.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { DayPicker, spellTimes } from "../view/times-picker.js";
import { nextOf, timeOf, twoDigits } from "../view/words.js";

const RINGING_MINUTES = 15;

export function setUpAlarm() {
  const time = find("#alarm-time", HTMLInputElement);
  const text = find("#alarm-text", HTMLInputElement);
  const days = new DayPicker(find("#alarm-days", HTMLElement));
  days.set("Mon-Fri");

  new Feedback(find("#alarm .feedback", HTMLElement)).onSubmit(find("#alarm form", HTMLFormElement), async () => {
    const when = alarmTimes(days.get(), time.value);
    const name = await freeName("alarm");
    await fill(name, { when, blink_ms: "500", text: text.value.trim() || text.placeholder, priority: "urgent" });
    // A time that has just passed is meant for the next day. At any other time this does nothing.
    if (time.value !== timeOf(displayTime())) await write(`${pathOf(currentState().area, name)}when`, "skip");
    const { overview, area } = await freshState();
    if (isSwitchedOff(overview)) return "Set, but it will not show while the display is switched off.";
    const page = area.pages.find((page) => page.name === name);
    return page?.status === "resting" ? `Set. It rings ${nextOf(page)}.` : "Set. Its time has just come.";
  });
}

/**
 * The schedule of an alarm that begins at `from`.
 * @param {string} days
 * @param {string} from
 */
export function alarmTimes(days, from) {
  if (from === "") throw new Error("Choose a time first.");
  const [hours, minutes] = from.split(":").map(Number);
  const end = hours * 60 + minutes + RINGING_MINUTES;
  return spellTimes({ days, from, until: `${twoDigits(Math.floor(end / 60) % 24)}:${twoDigits(end % 60)}` });
}
