// A list with a row for each page. A row stays while its page does, and so keeps the focus.

import { copyTemplate, find } from "./dom.js";

/** @template {{path: string}} Page */
export class Rows {
  #list;
  #template;
  #fill;
  /** @type {Map<string, HTMLElement>} By the page's path. */
  #rows = new Map();

  /**
   * @param {HTMLElement} list
   * @param {string} template The selector of a row's template.
   * @param {(row: HTMLElement, page: Page) => void} fill
   */
  constructor(list, template, fill) {
    this.#list = list;
    this.#template = template;
    this.#fill = fill;
  }

  /** @param {Page[]} pages */
  show(pages) {
    const focused = this.#list.contains(document.activeElement) ? document.activeElement : null;
    const paths = new Set(pages.map(({ path }) => path));
    for (const [path, row] of this.#rows) {
      if (paths.has(path)) continue;
      row.remove();
      this.#rows.delete(path);
    }
    for (const [index, page] of pages.entries()) {
      const row = this.#rows.get(page.path) ?? copyTemplate(this.#template);
      this.#rows.set(page.path, row);
      row.dataset.path = page.path;
      this.#fill(row, page);
      const present = this.#list.children.item(index);
      if (present !== row) this.#list.insertBefore(row, present);
    }
    // The focus stays as near as it can to a button that has gone.
    if (focused instanceof HTMLElement && (focused.hidden || !focused.isConnected)) {
      const neighbour = focused.isConnected ? focused.closest("li")?.querySelector("button:not([hidden])") : null;
      (neighbour instanceof HTMLElement ? neighbour : find("#pages-heading", HTMLElement)).focus({ preventScroll: true });
    }
  }
}

/**
 * @param {HTMLElement} row
 * @param {string} selector
 * @param {string} label What a screen reader says. It tells this row's button from the others'.
 * @param {() => void} onClick
 */
export function setButton(row, selector, label, onClick) {
  const button = find(selector, HTMLButtonElement, row);
  button.setAttribute("aria-label", label);
  button.onclick = onClick;
  return button;
}
