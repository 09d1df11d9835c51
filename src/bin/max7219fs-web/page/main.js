// Starts the page.
//
// - server/ talks to max7219fs-web, and knows the display's files.
// - view/ has what the controls share, and draws the LEDs.
// - controls/ has a file for each thing that one can do.

import { setUpAlarm } from "./controls/alarm.js";
import { setPanels, setUpAreaChoice } from "./controls/area-choice.js";
import { setUpAttention } from "./controls/attention.js";
import { setUpClock } from "./controls/clock.js";
import { setUpDimming } from "./controls/dimming.js";
import { setUpEditor } from "./controls/editor.js";
import { setUpLevel } from "./controls/level.js";
import { setUpLight } from "./controls/light.js";
import { setUpMessage } from "./controls/message.js";
import { setUpPageList } from "./controls/page-list.js";
import { setUpPicture } from "./controls/picture.js";
import { setUpTimeZone } from "./controls/time-zone.js";
import { setUpTimer } from "./controls/timer.js";
import { followEvents } from "./server/events.js";
import { setOverview } from "./server/state.js";
import { currentToken, dropTokenFromAddress, takeTokenFromAddress, useToken } from "./server/token.js";
import { find, setText } from "./view/dom.js";
import { darkenLeds, drawLeds } from "./view/leds.js";
import { setUpTabs } from "./view/tabs.js";

const notice = find("#notice", HTMLElement);
const board = find("#leds", HTMLElement);
const controls = find("#controls", HTMLElement);
const signIn = find("#sign-in", HTMLFormElement);
const tokenInput = find("#token", HTMLInputElement);

let connection = new AbortController();
let hasLeds = false;

/**
 * One that has come before the LEDs, which have the sizes of its panels.
 * @type {import("./server/overview.js").Overview | null}
 */
let earlyOverview = null;

/** Follows the display anew. Nothing is asked of the server while the tab is hidden. */
function connect() {
  connection.abort();
  connection = new AbortController();
  hasLeds = false;
  earlyOverview = null;
  if (currentToken() === "") {
    askForToken("");
  } else if (!document.hidden) {
    followEvents({ onLeds, onOverview, onAway, onWrongToken }, connection.signal);
  }
}

/** @param {import("./server/events.js").Leds} leds */
function onLeds(leds) {
  drawLeds(leds);
  setPanels(leds.panels);
  hasLeds = true;
  if (earlyOverview !== null) onOverview(earlyOverview);
}

/** @param {import("./server/overview.js").Overview} overview */
function onOverview(overview) {
  earlyOverview = hasLeds ? null : overview;
  if (!hasLeds) return;
  setOverview(overview);
  setText(notice, overview.bus === "ok" ? "" : "The LEDs cannot be reached. What you send is kept for later.");
  document.body.classList.remove("away");
  signIn.hidden = true;
  controls.hidden = false;
}

/** @param {string} sentence */
function onAway(sentence) {
  hasLeds = false;
  earlyOverview = null;
  document.body.classList.add("away");
  darkenLeds();
  signIn.hidden = true;
  setText(notice, `${sentence} This page goes on by itself when it is back.`);
}

function onWrongToken() {
  dropTokenFromAddress();
  askForToken("The display does not know this link. It may have a new one.");
}

/** @param {string} reason */
function askForToken(reason) {
  document.body.classList.add("away");
  setText(notice, "");
  board.hidden = true;
  controls.hidden = true;
  signIn.hidden = false;
  setText(find(".feedback", HTMLElement, signIn), reason);
}

setUpTabs();
setUpAreaChoice();
setUpMessage();
setUpTimer();
setUpClock();
setUpAlarm();
setUpPicture();
setUpLevel();
setUpPageList();
setUpEditor();
setUpAttention();
setUpLight();
setUpDimming();
setUpTimeZone();

signIn.addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(tokenInput.value);
  signIn.reset();
  connect();
});
window.addEventListener("hashchange", () => {
  takeTokenFromAddress();
  connect();
});
document.addEventListener("visibilitychange", connect);

takeTokenFromAddress();
connect();
