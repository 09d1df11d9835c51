// Does what a control asks for, and says beside it how that went.

import { BAD_REQUEST, Refusal, TOO_LARGE, isPassing } from "../server/files.js";
import { onState } from "../server/state.js";

/** A success is told for this long. A refusal stays until its cause may have gone. */
const SUCCESS_MS = 6000;

/** A second tap on the same button within this time is a slip of the finger. */
export const DOUBLE_TAP_MS = 600;

/** The daemon's sentence begins with a file's path. Its directories mean nothing to the user. */
const DIRECTORIES = /^([^\s/:]+\/)+(?=[\w.]+: )/;

/** @typedef {() => Promise<string | void>} Action It may give a sentence about its success. */

export class Feedback {
  #line;
  #timeout = 0;
  #isBusy = false;
  /** Whether the line says that the display cannot be reached. */
  #isPassing = false;
  #lastTap = { button: "", endedAt: -Infinity };

  /** @param {HTMLElement} line Where the sentences go. */
  constructor(line) {
    this.#line = line;
    onState(({ overview, isNews }) => {
      if (this.#isPassing && isNews && overview.bus === "ok") this.#say("", false);
    });
  }

  /** @param {Action} action */
  async run(action) {
    this.#say("", false);
    try {
      this.#say((await action()) ?? "", false);
    } catch (error) {
      this.#say(sentenceFor(error), true);
      this.#isPassing = isPassing(error);
    }
  }

  /**
   * The same for a button that adds something, which a double tap must not do twice.
   * @param {string} button
   * @param {Action} action
   */
  async runOnce(button, action) {
    const isRecent = performance.now() - this.#lastTap.endedAt < DOUBLE_TAP_MS;
    if (button === this.#lastTap.button && isRecent) return;
    this.#lastTap = { button, endedAt: Infinity };
    await this.run(action);
    this.#lastTap.endedAt = this.#line.classList.contains("refusal") ? -Infinity : performance.now();
  }

  /**
   * Runs `action` when `form` is sent. A second tap does nothing while the first is under way.
   * @param {HTMLFormElement} form
   * @param {(button: string) => ReturnType<Action>} action It gets the value of the button, which only
   *   those have that add something.
   */
  onSubmit(form, action) {
    // Before iOS 15.4, the event does not say which button it was. Enter clicks one too.
    let button = "";
    for (const element of form.querySelectorAll("button")) {
      element.addEventListener("click", () => (button = element.value));
    }
    form.addEventListener("input", () => {
      this.#lastTap.button = "";
      if (this.#line.classList.contains("refusal")) this.#say("", false);
    });
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (this.#isBusy) return;
      this.#isBusy = true;
      form.setAttribute("aria-busy", "true");
      const pressed = button;
      await (pressed === "" ? this.run(() => action("")) : this.runOnce(pressed, () => action(pressed)));
      form.removeAttribute("aria-busy");
      this.#isBusy = false;
    });
  }

  /**
   * @param {string} sentence
   * @param {boolean} isRefusal
   */
  #say(sentence, isRefusal) {
    clearTimeout(this.#timeout);
    this.#isPassing = false;
    this.#line.textContent = sentence;
    this.#line.classList.toggle("refusal", isRefusal);
    if (isRefusal) {
      this.#line.scrollIntoView({ block: "nearest" });
    } else {
      this.#timeout = setTimeout(() => this.#line.replaceChildren(), SUCCESS_MS);
    }
  }
}

/** @param {unknown} error */
function sentenceFor(error) {
  const sentence = (error instanceof Error ? error.message : String(error)).replace(DIRECTORIES, "");
  // What the daemon says of a picture is for someone with a terminal.
  if (error instanceof Refusal && /^(image|icon): (?!.*too wide)/.test(sentence)) {
    if (error.status === TOO_LARGE) return "That picture is too large for the display. Try a smaller or shorter one.";
    if (error.status === BAD_REQUEST) return "The display cannot read that picture. Try another, or a screenshot of it.";
  }
  return sentence;
}
