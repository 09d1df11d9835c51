// The time zones that the browser knows.

/** That of this device. */
export const OWN_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";

/** @param {string} timezone Such as `America/New_York`. */
export function cityOf(timezone) {
  return timezone.slice(timezone.lastIndexOf("/") + 1).replaceAll("_", " ");
}

/** @param {HTMLSelectElement} select */
export function addZones(select) {
  // Before iOS 15.4 there is no list.
  const zones = [...new Set([...(Intl.supportedValuesOf?.("timeZone") ?? []), OWN_ZONE, "UTC"])];
  // The city comes first, so that typing its name finds it.
  zones.sort((first, second) => cityOf(first).localeCompare(cityOf(second), "en"));
  for (const name of zones) {
    select.add(new Option(name.includes("/") ? `${cityOf(name)} (${name.split("/")[0]})` : name, name));
  }
}
