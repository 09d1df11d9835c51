// The browser's language, and names in it.

/** A browser may give one that it cannot use itself, such as `C`. */
function usableLanguage() {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(navigator.language)[0] ?? "en";
  } catch {
    return "en";
  }
}

export const LANGUAGE = usableLanguage();

/**
 * The short names of the days, from Monday on.
 * @param {string} language
 */
export function weekdaysIn(language) {
  // 2024 began with a Monday.
  return [1, 2, 3, 4, 5, 6, 7].map((day) => new Date(2024, 0, day).toLocaleDateString(language, { weekday: "short" }));
}

/** @param {string} language */
export function monthsIn(language) {
  return Array.from({ length: 12 }, (_, month) => new Date(2024, month).toLocaleDateString(language, { month: "short" }));
}
