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

/** Leaves no token in the address, where it would be seen, bookmarked and passed on. */
export function takeTokenFromAddress() {
  if (location.hash === "") return;
  useToken(location.hash);
  history.replaceState(null, "", location.pathname + location.search);
}

/** This is for a token that has worked, so that an old link does not replace a good one. */
export function rememberToken() {
  remember("token", token);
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
