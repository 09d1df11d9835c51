// The server's stream of events. It is read with `fetch`, since `EventSource` cannot send the token.

import { Refusal, UNAUTHORIZED, isRefusal, refusalOf } from "./files.js";
import { parseOverview } from "./overview.js";
import { setDisplayTime } from "./state.js";
import { authorization, keepToken } from "./token.js";

/**
 * @typedef {object} Panel
 * @property {string} name
 * @property {"matrix" | "7seg" | "16seg" | "bargraph"} kind
 * @property {number} width
 * @property {number} height
 * @property {string[]} rows
 * @property {string[]} [segments]
 *
 * @typedef {{intensity: number, panels: Panel[]}} Leds
 *
 * @typedef {object} Listener
 * @property {(leds: Leds) => void} onLeds
 * @property {(overview: import("./overview.js").Overview) => void} onOverview
 * @property {(sentence: string) => void} onAway
 * @property {() => void} onWrongToken
 */

const RETRY_MS = 1000;

/** The server sends something every 15 s. A longer silence means that the connection is lost. */
const SILENCE_MS = 35_000;

/**
 * Tells `listener` the news, and connects again whenever the stream breaks.
 * @param {Listener} listener
 * @param {AbortSignal} stop
 */
export async function followEvents(listener, stop) {
  while (!stop.aborted) {
    let sentence = "The display cannot be reached.";
    try {
      if (await readStream(listener, stop)) continue;
    } catch (error) {
      if (error instanceof Refusal) sentence = `The display cannot be reached (${error.message}).`;
      if (isRefusal(error, UNAUTHORIZED) && !stop.aborted) return listener.onWrongToken();
    }
    if (stop.aborted) return;
    listener.onAway(sentence);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/**
 * True if it has ended because the display is back. A new stream then gives both files at once.
 * @param {Listener} listener
 * @param {AbortSignal} stop
 */
async function readStream(listener, stop) {
  const connection = new AbortController();
  const hangUp = () => connection.abort();
  stop.addEventListener("abort", hangUp);
  let watchdog = setTimeout(hangUp, SILENCE_MS);
  try {
    const response = await fetch("events?files=leds,overview", { headers: authorization(), signal: connection.signal });
    if (!response.ok || response.body === null) throw await refusalOf(response);
    keepToken();
    setDisplayTime(Date.parse(response.headers.get("Date") ?? ""));
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    let isAway = false;
    for (;;) {
      const { done, value } = await reader.read();
      if (done || stop.aborted) return false;
      clearTimeout(watchdog);
      watchdog = setTimeout(hangUp, SILENCE_MS);
      const events = (unfinished + value).split("\n\n");
      unfinished = events.pop() ?? "";
      for (const event of events) {
        const name = /^event: ?(.*)$/m.exec(event)?.[1];
        if (isAway && (name === "leds" || name === "overview")) return true;
        isAway ||= name === "away";
        dispatch(name, event, listener);
      }
    }
  } finally {
    clearTimeout(watchdog);
    stop.removeEventListener("abort", hangUp);
    hangUp();
  }
}

/**
 * @param {string | undefined} name
 * @param {string} event Its lines.
 * @param {Listener} listener
 */
function dispatch(name, event, listener) {
  // A text may have separators that would end a regular expression's line.
  const data = event.slice(event.indexOf("data:") + "data:".length);
  if (name === "leds") listener.onLeds(JSON.parse(data));
  if (name === "overview") listener.onOverview(parseOverview(data));
  if (name === "away") listener.onAway("The display is away.");
}
