// What the browser remembers between visits. If it refuses to, the page works without.

/**
 * One host may serve several displays, each under its own path.
 * @param {string} name
 */
function keyOf(name) {
  return `max7219fs ${location.pathname} ${name}`;
}

/** @param {string} name */
export function recall(name) {
  try {
    return localStorage.getItem(keyOf(name)) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(keyOf(name), value);
  } catch {
    // The next visit starts afresh.
  }
}
