// Finds and fills elements. What comes from the display is only ever set as text.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 */
export function find(selector, type, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} at ${selector}`);
  return element;
}

/**
 * A copy of what a `<template>` holds.
 * @param {string} selector
 */
export function copyTemplate(selector) {
  const template = find(selector, HTMLTemplateElement);
  return find("*", HTMLElement, document.importNode(template.content, true));
}

/**
 * Leaves the same text alone, so that a screen reader does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
