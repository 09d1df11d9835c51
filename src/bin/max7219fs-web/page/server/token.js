// The token that each request needs. It comes in a link, after the `#`.

import { recall, remember } from "./storage.js";

let token = recall("token");

export function currentToken() {
  return token;
}

/** @param {string} text A whole link, or only its token. */
export function useToken(text) {
  const link = /^(?:https?:[^#]*)?#(.+)$/.exec(text.trim());
  token = link === null ? text.trim() : percentDecoded(link[1]);
}

export function takeTokenFromAddress() {
  if (location.hash !== "") useToken(location.hash);
}

/**
 * This is for a token that has worked, so that an old link does not replace a good one. It stays in
 * the address too: Safari forgets after a week, and an icon on the home screen remembers nothing.
 */
export function keepToken() {
  remember("token", token);
  history.replaceState(null, "", `#${encodeURIComponent(token)}`);
}

export function dropTokenFromAddress() {
  history.replaceState(null, "", location.pathname + location.search);
}

/** A token is ASCII. A mistyped one may have characters that no header can hold. */
export function authorization() {
  return { Authorization: `Bearer ${token.replaceAll(/[^ -~]/g, "?")}` };
}

/** @param {string} text */
function percentDecoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
