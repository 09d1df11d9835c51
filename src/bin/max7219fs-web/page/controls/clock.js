// A clock, in the browser's language if the LEDs can write that.

import { put } from "../server/changes.js";
import { BAD_REQUEST, isRefusal } from "../server/files.js";
import { PREFIX } from "../server/overview.js";
import { freshState } from "../server/state.js";
import { copyTemplate, find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { LANGUAGE, monthsIn, weekdaysIn } from "../view/language.js";
import { addZones, cityOf } from "../view/time-zones.js";

/** @typedef {import("../server/files.js").Fields} Fields */

/** The page that max7219fs-setup makes. */
const SETUPS_CLOCK = "clock";

/** What the built-in fonts have, and what segments can write. */
const ON_A_MATRIX = /^[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Hebrew}\d. ]*$/u;
const ON_SEGMENTS = /^[\p{Script=Latin}\d. ]*$/u;

const formats = find("#clock-formats", HTMLElement);
const zone = find("#clock-zone", HTMLSelectElement);
const showsCity = find("#clock-city", HTMLInputElement);

let language = LANGUAGE;

export function setUpClock() {
  addZones(zone);
  zone.addEventListener("change", () => {
    find("#clock-city-choice", HTMLElement).hidden = zone.value === "";
  });
  const feedback = new Feedback(find("#clock .feedback", HTMLElement));
  feedback.onSubmit(find("#clock form", HTMLFormElement), showClock);
}

/**
 * Offers the plain time, and the other looks that fit without scrolling.
 * @param {boolean} hasSegments
 * @param {number} width In characters on segments, and else in LEDs.
 */
export function offerClocks(hasSegments, width) {
  const names = [...weekdaysIn(LANGUAGE), ...monthsIn(LANGUAGE)].join("");
  language = (hasSegments ? ON_SEGMENTS : ON_A_MATRIX).test(names) ? LANGUAGE : "en";
  const widthOf = hasSegments ? widthOnSegments : widthInSmallFont;
  const widest = (/** @type {string[]} */ names) => names.sort((one, other) => widthOf(other) - widthOf(one))[0];
  const weekday = widest(weekdaysIn(language));
  const looks = [
    { format: "%H%:%M", name: "24 hours", example: "17:05" },
    { format: "%-I%:%M", name: "12 hours", example: "5:05" },
    { format: "%H:%M:%S", name: "Seconds", example: "17:05:30" },
    { format: "%a %-d", name: "Weekday", example: `${weekday} 28` },
    { format: "%-d %b", name: "Date", example: `28 ${widest(monthsIn(language))}` },
    { format: "%a %H:%M", name: "Day, time", example: `${weekday} 17:05` },
  ];
  formats.replaceChildren();
  for (const [index, { format, name, example }] of looks.entries()) {
    if (index >= 2 && widthOf(example) > width) continue;
    const choice = copyTemplate("#clock-format");
    find("input", HTMLInputElement, choice).value = format;
    find("strong", HTMLElement, choice).textContent = example;
    find("small", HTMLElement, choice).textContent = name;
    formats.append(choice);
  }
  find("input", HTMLInputElement, formats).checked = true;
}

/** @param {string} text */
function widthOnSegments(text) {
  return text.replaceAll(/[:.]/g, "").length;
}

/**
 * A little more than the truth. Most characters take four columns with their gap.
 * @param {string} text
 */
function widthInSmallFont(text) {
  const count = (/** @type {RegExp} */ pattern) => text.match(pattern)?.length ?? 0;
  return 4 * text.length + 2 * count(/[mwnмжшщюфыди]/gi) - 2 * count(/[:. ]/g) - 1;
}

/**
 * Looks that only tell the time replace each other. Any other look takes turns with them.
 * @param {string} format
 */
function sortOf(format) {
  return format.includes("%M") && !format.includes("%a") ? "time" : format.slice(format.indexOf("%"));
}

async function showClock() {
  const { overview, area } = await freshState();
  const format = find(":checked", HTMLInputElement, formats).value;
  const city = cityOf(zone.value);
  const stem = city === "" ? `${PREFIX}clock` : `${PREFIX}clock-${city.replaceAll(/\W/g, "-")}`;
  const clock = city !== "" && showsCity.checked ? `${city} ${format}` : format;

  const isSetups = area.pages.some(({ name, value }) => name === SETUPS_CLOCK && sortOf(value) === "time");
  const isTaken = (/** @type {string} */ name) =>
    area.pages.some((page) => page.name === name && page.content !== "" && sortOf(page.value) !== sortOf(format));
  let name = isSetups && city === "" && sortOf(format) === "time" ? SETUPS_CLOCK : stem;
  for (let number = 2; isTaken(name); number += 1) name = `${stem}-${number}`;

  /** @type {Fields} */
  const fields = { clock, timezone: zone.value || overview.timezone };
  // Setup's clock keeps its font for as long as that fits.
  if (area.kind === "matrix" && (name !== SETUPS_CLOCK || format.includes("%S"))) fields.font = "auto";
  return putInLanguage(name, fields);
}

/**
 * A browser may have a locale that the daemon has not, such as `es-419`. Its language is then
 * tried alone, and at last the display's is kept.
 * @param {string} name
 * @param {Fields} fields
 */
async function putInLanguage(name, fields) {
  const success = "The clock is on the display.";
  for (const locale of [language, language.split("-")[0]]) {
    try {
      return await put(name, { locale, ...fields }, success);
    } catch (error) {
      const isUnknownLocale = isRefusal(error, BAD_REQUEST) && error.message.includes("locale: ");
      if (!isUnknownLocale) throw error;
    }
  }
  return put(name, fields, success);
}
