// Weekdays and times of day, as the file `when` has them.

import { ALWAYS } from "../server/overview.js";
import { copyTemplate, find } from "./dom.js";
import { LANGUAGE, weekdaysIn } from "./language.js";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** @typedef {{days: string, from: string, until: string}} Times Each is empty if it is not given. */

/**
 * Null for a schedule that has more than one span a day, or seconds.
 * @param {string} when As the daemon spells it.
 * @returns {Times | null}
 */
export function parseTimes(when) {
  const parts = /^([A-Za-z,-]*) ?(?:(\d\d:\d\d)(?:-(\d\d:\d\d))?)?$/.exec(when === ALWAYS ? "" : when);
  if (parts === null) return null;
  const [, days, from = "", until = ""] = parts;
  return { days, from, until: until === "24:00" ? "00:00" : until };
}

/** @param {Times} times */
export function spellTimes({ days, from, until }) {
  if (from === "" && until === "") return days;
  // A span that begins at midnight is told from one that ends there by its other time.
  const span = until === "" ? from : `${from || "00:00"}-${until === "00:00" ? "24:00" : until}`;
  return `${days} ${span}`;
}

/** A box to tick for each day of the week. */
export class DayPicker {
  /** @type {HTMLInputElement[]} */
  #boxes = [];

  /** @param {HTMLElement} place */
  constructor(place) {
    for (const name of weekdaysIn(LANGUAGE)) {
      const label = copyTemplate("#day-choice");
      find("span", HTMLElement, label).textContent = name;
      this.#boxes.push(find("input", HTMLInputElement, label));
      place.append(label);
    }
  }

  /** @param {string} days Such as `Mon,Fri-Sun`. Empty means all. */
  set(days) {
    for (const box of this.#boxes) box.checked = days === "";
    for (const part of days.split(",").filter((part) => part !== "")) {
      const [first, last = first] = part.split("-").map((day) => DAYS.indexOf(day));
      for (let step = 0; step <= (last - first + 7) % 7; step += 1) this.#boxes[(first + step) % 7].checked = true;
    }
  }

  get() {
    const days = DAYS.filter((_, index) => this.#boxes[index].checked);
    if (days.length === 0) throw new Error("Choose at least one day.");
    return days.join(",");
  }
}
