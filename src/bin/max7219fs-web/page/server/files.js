// The display's files, over HTTP. A path is relative to the mount, and a directory's ends in `/`.

import { authorization } from "./token.js";

/** @typedef {Record<string, string | Blob>} Fields The values of files, by name. */

export const BAD_REQUEST = 400;
export const UNAUTHORIZED = 401;
export const NOT_FOUND = 404;
export const OUTRANKED = 409;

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
  const signal = AbortSignal.timeout(method === "GET" ? READ_TIME_MS : WRITE_TIME_MS);
  let response;
  try {
    response = await fetch(`files/${path}`, { method, body, signal, headers: authorization() });
  } catch {
    throw new Error("The display cannot be reached. Try again in a moment.");
  }
  if (!response.ok) throw await refusalOf(response);
  return response;
}

/**
 * @param {string} path
 * @param {AbortSignal} [stop] Once it is aborted, this fails and asks for nothing.
 */
export async function read(path, stop) {
  stop?.throwIfAborted();
  const response = await request("GET", path);
  const text = await response.text();
  return text.trim();
}

/**
 * The names of the directories in a directory.
 * @param {string} path
 */
export async function listDirectories(path) {
  const response = await request("GET", path);
  /** @type {string[]} */
  const names = await response.json();
  return names.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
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
