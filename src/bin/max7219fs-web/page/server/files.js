// The display's files, over HTTP. A path is relative to the mount, and a directory's ends in `/`.

import { authorization } from "./token.js";

/** @typedef {Record<string, string | Blob>} Fields The values of files, by name. */

export const BAD_REQUEST = 400;
export const UNAUTHORIZED = 401;
export const NOT_FOUND = 404;
export const OUTRANKED = 409;
export const TOO_LARGE = 413;
const UNAVAILABLE = 503;

const READ_TIME_MS = 10_000;

/** A large picture has to cross a slow network, and then to be decoded. */
const WRITE_TIME_MS = 120_000;

/** The server has said no. The message is its sentence, which is mostly the daemon's own. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} sentence
   */
  constructor(status, sentence) {
    super(sentence);
    this.status = status;
  }
}

/**
 * @param {unknown} error
 * @param {number} status
 * @returns {error is Refusal}
 */
export function isRefusal(error, status) {
  return error instanceof Refusal && error.status === status;
}

/**
 * Whether `error` says only that the display cannot be reached for now.
 * @param {unknown} error
 */
export function isPassing(error) {
  return isRefusal(error, UNAVAILABLE);
}

/** @param {Response} response One that is no success. */
export async function refusalOf(response) {
  // A proxy answers with a whole page of HTML.
  const isSentence = response.headers.get("Content-Type")?.startsWith("text/plain");
  const sentence = isSentence ? await response.text() : `The server answered ${response.status}.`;
  return new Refusal(response.status, sentence.trim());
}

/**
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 */
async function request(method, path, body) {
  // AbortSignal.timeout came only with iOS 16.
  const limit = new AbortController();
  const timeout = setTimeout(() => limit.abort(), method === "GET" ? READ_TIME_MS : WRITE_TIME_MS);
  let response;
  try {
    response = await fetch(`files/${path}`, { method, body, signal: limit.signal, headers: authorization() });
  } catch {
    throw new Refusal(UNAVAILABLE, "The display cannot be reached. Try again in a moment.");
  } finally {
    clearTimeout(timeout);
  }
  if (!response.ok) throw await refusalOf(response);
  return response;
}

/** @param {string} path */
export async function read(path) {
  const response = await request("GET", path);
  const text = await response.text();
  return text.replace(/\n$/, "");
}

/**
 * @param {string} path
 * @param {string} value
 */
export async function write(path, value) {
  await request("PUT", path, value);
}

/**
 * Writes several files of a directory. A missing page is made.
 * @param {string} path
 * @param {Fields} fields
 */
export async function writeAll(path, fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  await request("POST", path, form);
}

/**
 * Removes a page, unless it has gone already.
 * @param {string} path
 */
export async function remove(path) {
  try {
    await request("DELETE", path);
  } catch (error) {
    if (!isRefusal(error, NOT_FOUND)) throw error;
  }
}
