// Draws one panel as SVG, which is sharp on any screen. Each LED is a stroke of a path.

/**
 * @typedef {Omit<import("../server/events.js").Panel, "name">} Panel
 *
 * @typedef {object} Look
 * @property {number} columnWidth
 * @property {number} height
 * @property {number} strokeWidth
 * @property {(row: number) => string} stroke An LED's path, from the top left of its column.
 */

const SVG = "http://www.w3.org/2000/svg";

/** @type {Record<string, string>} */
const SEVEN_SEGMENTS = {
  a: "m10 3h11",
  b: "m24.7 7l-1 12",
  c: "m23.1 27l-1 12",
  d: "m7 43h11",
  e: "m4.1 27l-1 12",
  f: "m5.7 7l-1 12",
  g: "m8.5 23h11",
  dp: "m28 43h0",
};

/** @type {Record<string, string>} */
const SIXTEEN_SEGMENTS = {
  a1: "m6 2h7.5",
  a2: "m18.5 2h7.5",
  b: "m29 5v15",
  c: "m29 26v15",
  d1: "m6 44h7.5",
  d2: "m18.5 44h7.5",
  e: "m3 26v15",
  f: "m3 5v15",
  g1: "m6 23h7.5",
  g2: "m18.5 23h7.5",
  h: "m7 6.5l5 12",
  i: "m16 5v15",
  j: "m25 6.5l-5 12",
  k: "m12 27.5l-5 12",
  l: "m16 26v15",
  m: "m20 27.5l5 12",
};

/**
 * @param {Panel} panel
 * @returns {Look}
 */
function lookOf({ kind, height, segments = [] }) {
  switch (kind) {
    case "matrix":
      return { columnWidth: 10, height: 10 * height, strokeWidth: 8, stroke: (row) => `m5 ${10 * row + 5}h0` };
    case "bargraph":
      return { columnWidth: 6, height: 24, strokeWidth: 4, stroke: () => "m3 0v24" };
    case "7seg":
      return { columnWidth: 32, height: 46, strokeWidth: 4.4, stroke: (row) => SEVEN_SEGMENTS[segments[row]] };
    case "16seg":
      return { columnWidth: 36, height: 46, strokeWidth: 3, stroke: (row) => SIXTEEN_SEGMENTS[segments[row]] };
  }
}

export class Drawing {
  svg = document.createElementNS(SVG, "svg");
  #look;
  #lit;

  /** @param {Panel} panel */
  constructor(panel) {
    this.#look = lookOf(panel);
    this.svg.classList.add(panel.kind);
    this.svg.setAttribute("viewBox", `0 0 ${panel.width * this.#look.columnWidth} ${this.#look.height}`);
    this.svg.setAttribute("stroke-width", String(this.#look.strokeWidth));
    const everyLed = panel.rows.map((row) => "1".repeat(row.length));
    this.#addPath("unlit").setAttribute("d", this.#strokes(everyLed));
    this.#lit = this.#addPath("lit");
    this.light(panel.rows);
  }

  /** @param {string[]} rows With a 1 for each lit LED. */
  light(rows) {
    this.#lit.setAttribute("d", this.#strokes(rows));
  }

  /** @param {string} className */
  #addPath(className) {
    const path = document.createElementNS(SVG, "path");
    path.classList.add(className);
    this.svg.append(path);
    return path;
  }

  /** @param {string[]} rows */
  #strokes(rows) {
    let path = "";
    for (const [row, marks] of rows.entries()) {
      const stroke = this.#look.stroke(row);
      for (let column = 0; column < marks.length; column += 1) {
        if (marks[column] === "1") path += `M${column * this.#look.columnWidth} 0${stroke}`;
      }
    }
    return path;
  }
}
