// The choice of a panel or zone. Only the controls that suit it are offered.

import { read } from "../server/files.js";
import { isZone } from "../server/overview.js";
import { chooseArea, onState } from "../server/state.js";
import { recall, remember } from "../server/storage.js";
import { find } from "../view/dom.js";
import { selectAnOfferedTab } from "../view/tabs.js";
import { offerClocks } from "./clock.js";

/**
 * @typedef {import("../server/events.js").Panel} Panel
 * @typedef {import("../server/overview.js").Area} Area
 */

const select = find("#area", HTMLSelectElement);

/** @type {Panel[]} */
let panels = [];

/** The areas and the choice that the controls suit. */
let suited = "";

export function setUpAreaChoice() {
  chooseArea(recall("area"));
  select.addEventListener("change", () => {
    remember("area", select.value);
    chooseArea(select.value);
  });
  onState(({ overview, area }) => {
    // A display that has been away may come back with other panels and zones.
    const layout = JSON.stringify([area.path, overview.areas, panels], ["path", "kind", "name", "width", "height"]);
    if (layout === suited) return;
    suited = layout;
    offerAreas(overview.areas, area);
    offerControls(area, panels[overview.areas.indexOf(area)]);
  });
}

/** @param {Panel[]} latest They are the first of the areas, and have their sizes. */
export function setPanels(latest) {
  panels = latest;
}

/**
 * @param {Area[]} areas
 * @param {Area} chosen
 */
function offerAreas(areas, chosen) {
  select.replaceChildren();
  for (const area of areas) {
    const name = area.path.split("/")[1] ?? (panels[0].name || "All of it");
    select.add(new Option(isZone(area) ? `${name} (zone)` : name, area.path, false, area === chosen));
  }
  find("#area-choice", HTMLElement).hidden = areas.length === 1;
}

/**
 * @param {Area} area
 * @param {Panel | undefined} panel A zone has none.
 */
async function offerControls(area, panel) {
  const layout = suited;
  const { width, height } = panel ?? (await sizeOfZone(area));
  if (layout !== suited) return;
  // One row of a matrix is of no more use than a bargraph.
  const kind = area.kind.endsWith("seg") ? "segments" : height === 1 ? "bargraph" : area.kind;
  for (const control of document.querySelectorAll("[data-for]")) {
    control.toggleAttribute("hidden", !control.getAttribute("data-for")?.includes(kind));
  }
  selectAnOfferedTab();
  offerClocks(kind === "segments", width);
}

/**
 * Its width is in characters on segments.
 * @param {Area} zone
 */
async function sizeOfZone({ path, kind }) {
  const line = await read(path + (kind.endsWith("seg") ? "num_chars" : "size")).catch(() => "0");
  const [width, height = 8] = line.split("x").map(Number);
  return { width, height };
}
