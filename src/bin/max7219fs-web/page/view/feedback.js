// Does what a control asks for, and says beside it how that went.

import { refresh } from "../server/state.js";

/** A success is told for this long. A refusal stays until the next try. */
const SUCCESS_MS = 6000;

/** The daemon's sentence begins with a file's path. Its directories mean nothing to the user. */
const DIRECTORIES = /^([\w.-]+\/)+(?=[\w.-]+: )/;

/** @typedef {() => Promise<string | void>} Action It may give a sentence about its success. */

export class Feedback {
  #line;
  #timeout = 0;
  #isSubmitting = false;

  /** @param {HTMLElement} line Where the sentences go. */
  constructor(line) {
    this.#line = line;
  }

  /** @param {Action} action */
  async run(action) {
    this.#say("", false);
    try {
      this.#say((await action()) ?? "", false);
    } catch (error) {
      const sentence = error instanceof Error ? error.message : String(error);
      this.#say(sentence.replace(DIRECTORIES, ""), true);
    }
    refresh();
  }

  /**
   * Runs `action` when `form` is sent. A second tap does nothing while the first is under way.
   * @param {HTMLFormElement} form
   * @param {(button: string) => ReturnType<Action>} action It gets the value of the button.
   */
  onSubmit(form, action) {
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (this.#isSubmitting) return;
      this.#isSubmitting = true;
      form.setAttribute("aria-busy", "true");
      await this.run(() => action(event.submitter?.getAttribute("value") ?? ""));
      form.removeAttribute("aria-busy");
      this.#isSubmitting = false;
    });
  }

  /**
   * @param {string} sentence
   * @param {boolean} isRefusal
   */
  #say(sentence, isRefusal) {
    clearTimeout(this.#timeout);
    this.#line.textContent = sentence;
    this.#line.classList.toggle("refusal", isRefusal);
    if (isRefusal) {
      this.#line.scrollIntoView({ block: "nearest" });
    } else {
      this.#timeout = setTimeout(() => this.#line.replaceChildren(), SUCCESS_MS);
    }
  }
}
