// A clock, in the browser's language.

import { put } from "../server/changes.js";
import { BAD_REQUEST, isRefusal, read } from "../server/files.js";
import { OWN_CONTENT, PREFIX, pageNames } from "../server/pages.js";
import { currentArea } from "../server/state.js";
import { copyTemplate, find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { cityOf } from "../view/words.js";

/** @typedef {import("../server/files.js").Fields} Fields */

/** The page that max7219fs-setup makes. */
const SETUPS_CLOCK = "clock";

const today = new Date();
const day = today.getDate();
const weekday = today.toLocaleDateString(navigator.language, { weekday: "short" });
const month = today.toLocaleDateString(navigator.language, { month: "short" });

const FORMATS = [
  { format: "%H%:%M", name: "24 hours", example: "17:05" },
  { format: "%-I%:%M", name: "12 hours", example: "5:05" },
  { format: "%H:%M:%S", name: "Seconds", example: "17:05:30" },
  { format: "%a %-d", name: "Weekday", example: `${weekday} ${day}` },
  { format: "%-d %b", name: "Date", example: `${day} ${month}` },
  { format: "%a %H:%M", name: "Day, time", example: `${weekday} 17:05` },
];

const formats = find("#clock-formats", HTMLElement);
const zone = find("#clock-zone", HTMLSelectElement);
const showsCity = find("#clock-city", HTMLInputElement);

export function setUpClock() {
  for (const { format, name, example } of FORMATS) {
    const choice = copyTemplate("#clock-format");
    find("input", HTMLInputElement, choice).value = format;
    find("strong", HTMLElement, choice).textContent = example;
    find("small", HTMLElement, choice).textContent = name;
    formats.append(choice);
  }
  find("input", HTMLInputElement, formats).checked = true;

  // The city comes first, so that typing its name finds it.
  const zones = Intl.supportedValuesOf("timeZone");
  zones.sort((first, second) => cityOf(first).localeCompare(cityOf(second)));
  for (const name of zones) zone.add(new Option(`${cityOf(name)} (${name.split("/")[0]})`, name));
  zone.addEventListener("change", () => {
    find("#clock-city-choice", HTMLElement).hidden = zone.value === "";
  });

  const feedback = new Feedback(find("#clock .feedback", HTMLElement));
  feedback.onSubmit(find("#clock form", HTMLFormElement), showClock);
}

async function showClock() {
  const area = currentArea();
  const format = find(":checked", HTMLInputElement, formats).value;
  /** @type {Fields} */
  const font = area.kind === "matrix" ? { font: "auto" } : {};

  if (zone.value !== "") {
    const city = cityOf(zone.value);
    const clock = showsCity.checked ? `${city} ${format}` : format;
    const name = `${PREFIX}clock-${city.replaceAll(/\W/g, "-")}`;
    return putInLanguage(name, { ...font, clock, timezone: zone.value });
  }
  // A display that has a clock of its own should not get a second.
  if ((await read(`${area.path}clock`)) !== "") return putInLanguage(OWN_CONTENT, { clock: format });
  if ((await pageNames(area)).includes(SETUPS_CLOCK)) return putInLanguage(SETUPS_CLOCK, { clock: format });
  const timezone = await read(`${area.path}timezone`);
  return putInLanguage(`${PREFIX}clock`, { ...font, clock: format, timezone });
}

/**
 * A browser may have a locale that the daemon has not, such as `es-419`. Its language is then
 * tried alone, and at last the display's is kept.
 * @param {string} name
 * @param {Fields} fields
 */
async function putInLanguage(name, fields) {
  const success = "The clock is on the display.";
  for (const locale of [navigator.language, navigator.language.split("-")[0]]) {
    try {
      return await put(name, { locale, ...fields }, success);
    } catch (error) {
      const isUnknownLocale = isRefusal(error, BAD_REQUEST) && error.message.includes("locale: ");
      if (!isUnknownLocale) throw error;
    }
  }
  return put(name, fields, success);
}
