// The choice of a panel or zone. Only the controls that suit its kind are offered.

import { startPolling } from "../server/state.js";
import { recall, remember } from "../server/storage.js";
import { find } from "../view/dom.js";
import { selectAnOfferedTab } from "../view/tabs.js";

/** @typedef {import("../server/areas.js").Area} Area */

const select = find("#area", HTMLSelectElement);

/** @type {Area[]} */
let offered = [];

export function setUpAreaChoice() {
  select.addEventListener("change", () => {
    remember("area", select.value);
    useSelectedArea();
  });
}

/** @param {Area[]} areas */
export function offerAreas(areas) {
  const chosen = offered.length === 0 ? recall("area") : select.value;
  offered = areas;
  select.replaceChildren();
  for (const { name, path, isZone } of areas) {
    const label = isZone ? `${name} (zone)` : name || "All of it";
    select.add(new Option(label, path, false, path === chosen));
  }
  find("#area-choice", HTMLElement).hidden = areas.length === 1;
  useSelectedArea();
}

function useSelectedArea() {
  const area = offered[select.selectedIndex];
  for (const control of document.querySelectorAll("[data-for]")) {
    const suits = control.getAttribute("data-for")?.includes(area.kind);
    control.toggleAttribute("hidden", !suits);
  }
  selectAnOfferedTab();
  startPolling(area);
}
