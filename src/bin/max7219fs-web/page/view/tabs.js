// The tabs for the kinds of content.

import { find } from "./dom.js";

const tabList = find("#tabs", HTMLElement);
const tabs = [...tabList.querySelectorAll("button")];

export function setUpTabs() {
  for (const tab of tabs) tab.addEventListener("click", () => select(tab));
  tabList.addEventListener("keydown", (event) => {
    const offered = offeredTabs();
    const index = offered.findIndex(isSelected);
    /** @type {Record<string, number | undefined>} */
    const places = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    const place = places[event.key];
    if (place === undefined) return;
    event.preventDefault();
    const tab = offered[(place + offered.length) % offered.length];
    select(tab);
    tab.focus();
  });
}

/** Goes to the first tab, if the selected one has been hidden or there is none. */
export function selectAnOfferedTab() {
  const offered = offeredTabs();
  select(offered.find(isSelected) ?? offered[0]);
}

function offeredTabs() {
  return tabs.filter((tab) => !tab.hidden);
}

/** @param {HTMLElement} tab */
function isSelected(tab) {
  return tab.getAttribute("aria-selected") === "true";
}

/** @param {HTMLElement} chosen */
function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    find(`#${tab.getAttribute("aria-controls")}`, HTMLElement).hidden = tab !== chosen;
  }
}
