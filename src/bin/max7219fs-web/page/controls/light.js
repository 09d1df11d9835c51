// The power and the brightness, which are those of the whole display.

import { write } from "../server/files.js";
import { currentState, onState } from "../server/state.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { percentOf } from "../view/words.js";

const power = find("#power", HTMLInputElement);
const slider = find("#brightness", HTMLInputElement);
const feedback = new Feedback(find("#light-feedback", HTMLElement));

/**
 * The values that are still to be written, by file. A slider that is dragged gives more of them
 * than the network carries, so only the latest is kept.
 * @type {Map<string, string>}
 */
const waiting = new Map();
let isWriting = false;

export function setUpLight() {
  power.addEventListener("change", () => send("power", power.checked ? "1" : "0"));
  slider.addEventListener("input", () => {
    labelSlider();
    send("intensity", slider.value);
  });
  onState(() => {
    if (!isWriting) showState();
  });
}

function showState() {
  const { overview } = currentState();
  power.checked = overview.power === 1;
  slider.valueAsNumber = overview.intensity;
  labelSlider();
}

function labelSlider() {
  const percent = percentOf(slider.valueAsNumber);
  slider.setAttribute("aria-valuetext", percent);
  find("#brightness-percent", HTMLElement).textContent = percent;
}

/**
 * @param {string} file
 * @param {string} value
 */
function send(file, value) {
  waiting.set(file, value);
  if (!isWriting) feedback.run(writeWaiting);
}

async function writeWaiting() {
  isWriting = true;
  try {
    // The loop also reaches what is added while it waits.
    for (const [file, value] of waiting) {
      waiting.delete(file);
      await write(file, value);
    }
  } catch (error) {
    showState();
    throw error;
  } finally {
    waiting.clear();
    isWriting = false;
  }
}
