// The live picture of the display, at the top of the page.

import { find } from "./dom.js";
import { Drawing } from "./drawing.js";
import { MAX_INTENSITY } from "./words.js";

const board = find("#leds", HTMLElement);
const header = find("header", HTMLElement);

/** @type {Drawing[]} */
let drawings = [];

/** The names, kinds and sizes of the panels that `drawings` were made for. */
let drawnLayout = "";

new ResizeObserver(() => {
  document.documentElement.style.setProperty("--header-height", `${header.offsetHeight}px`);
}).observe(header);

/** @param {import("../server/events.js").Leds} leds */
export function drawLeds({ intensity, panels }) {
  const layout = JSON.stringify(panels, ["name", "kind", "width", "height"]);
  if (layout !== drawnLayout) {
    drawnLayout = layout;
    layOut(panels);
  }
  for (const [index, panel] of panels.entries()) drawings[index].light(panel.rows);
  // The eye sees the low steps as further apart than the high ones.
  board.style.setProperty("--brightness", String(Math.sqrt(intensity / MAX_INTENSITY)));
  board.classList.remove("stale");
  board.hidden = false;
}

/** This is for when nobody knows what the LEDs show. */
export function darkenLeds() {
  board.classList.add("stale");
}

/** @param {import("../server/events.js").Panel[]} panels */
function layOut(panels) {
  drawings = [];
  board.replaceChildren();
  board.style.setProperty("--panels", String(panels.length));
  for (const panel of panels) {
    const drawing = new Drawing(panel);
    drawing.svg.setAttribute("role", "img");
    drawing.svg.setAttribute("aria-label", `The LEDs of ${panel.name || "the display"}, live`);
    drawings.push(drawing);

    const caption = document.createElement("figcaption");
    caption.textContent = panel.name;
    caption.hidden = panels.length === 1;
    const figure = document.createElement("figure");
    figure.append(caption, drawing.svg);
    board.append(figure);
  }
}
