// Starts the page.
//
// - server/ talks to max7219fs-web, and knows the display's files.
// - view/ has what the controls share, and draws the LEDs.
// - controls/ has a file for each thing that one can do.

import { setUpAlarms } from "./controls/alarms.js";
import { offerAreas, setUpAreaChoice } from "./controls/area-choice.js";
import { setUpClock } from "./controls/clock.js";
import { setUpDimming } from "./controls/dimming.js";
import { setUpLevel } from "./controls/level.js";
import { setUpLight } from "./controls/light.js";
import { setUpMessage } from "./controls/message.js";
import { setUpPageList } from "./controls/page-list.js";
import { setUpPicture } from "./controls/picture.js";
import { setUpTimer } from "./controls/timer.js";
import { listAreas } from "./server/areas.js";
import { followEvents } from "./server/events.js";
import { onState, stopPolling } from "./server/state.js";
import { currentToken, rememberToken, takeTokenFromAddress, useToken } from "./server/token.js";
import { find, setText } from "./view/dom.js";
import { darkenLeds, drawLeds } from "./view/leds.js";
import { setUpTabs } from "./view/tabs.js";

const notice = find("#notice", HTMLElement);
const board = find("#leds", HTMLElement);
const controls = find("#controls", HTMLElement);
const signIn = find("#sign-in", HTMLFormElement);
const tokenInput = find("#token", HTMLInputElement);

let connection = new AbortController();
let isDisplayThere = false;

/** Follows the display anew. Nothing is asked of the server while the tab is hidden. */
function connect() {
  connection.abort();
  connection = new AbortController();
  isDisplayThere = false;
  stopPolling();
  if (currentToken() === "") {
    askForToken("");
  } else if (!document.hidden) {
    followEvents({ onLeds, onAway, onWrongToken }, connection.signal);
  }
}

/** @param {import("./server/events.js").Leds} leds */
async function onLeds(leds) {
  drawLeds(leds);
  if (isDisplayThere) return;

  // A display that has been away may come back with other panels and zones.
  const { signal } = connection;
  isDisplayThere = true;
  rememberToken();
  const areas = await listAreas(leds).catch(() => null);
  if (signal.aborted || !isDisplayThere) return;
  if (areas === null) {
    setTimeout(connect, 1000);
    return;
  }
  offerAreas(areas);
  setText(notice, "");
  signIn.hidden = true;
  controls.hidden = false;
}

/** @param {string} sentence */
function onAway(sentence) {
  isDisplayThere = false;
  stopPolling();
  darkenLeds();
  signIn.hidden = true;
  setText(notice, `${sentence} This page goes on by itself when it is back.`);
}

function onWrongToken() {
  askForToken("The display does not know this link. It may have a new one.");
}

/** @param {string} reason */
function askForToken(reason) {
  stopPolling();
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
setUpPicture();
setUpLevel();
setUpPageList();
setUpAlarms();
setUpLight();
setUpDimming();

onState(({ busError }) => {
  const sentence = `The LEDs cannot be reached: ${busError}. What you send is kept for later.`;
  setText(notice, busError === "" ? "" : sentence);
});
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
