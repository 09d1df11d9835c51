// A list with a row for each page. A row stays while its page does, and so keeps the focus.

import { copyTemplate, find } from "./dom.js";

/** @typedef {import("../server/pages.js").Page} Page */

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
    for (const [path, row] of this.#rows) {
      if (pages.some((page) => page.path === path)) continue;
      if (row.contains(document.activeElement)) {
        find("#pages-heading", HTMLElement).focus({ preventScroll: true });
      }
      row.remove();
      this.#rows.delete(path);
    }
    for (const [index, page] of pages.entries()) {
      const row = this.#rows.get(page.path) ?? copyTemplate(this.#template);
      this.#rows.set(page.path, row);
      this.#fill(row, page);
      const present = this.#list.children.item(index);
      if (present !== row) this.#list.insertBefore(row, present);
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
