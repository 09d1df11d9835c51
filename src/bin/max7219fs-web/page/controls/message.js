// A message, to show once or to keep.

import { keep, showOnce } from "../server/changes.js";
import { currentState } from "../server/state.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { chosenIcon, resetIconPicker, setUpIconPicker } from "./icon-picker.js";

/** A message that shows once ends on its last word, and is not cut off in a second pass. */
const ONE_PASS = { scroll: "bounce", duration_ms: "3000" };

export function setUpMessage() {
  const form = find("#message form", HTMLFormElement);
  const text = find("#message-text", HTMLInputElement);
  const urgent = find("#message-urgent", HTMLInputElement);
  const feedback = new Feedback(find("#message .feedback", HTMLElement));
  setUpIconPicker();

  feedback.onSubmit(form, async (button) => {
    if (text.value.trim() === "") throw new Error("Write a message first.");
    const icon = currentState().area.kind === "matrix" ? await chosenIcon() : "";
    const fields = { text: text.value, icon };
    const sentence = button === "keep"
      ? await keep("message", fields, urgent.checked)
      : await showOnce({ ...fields, ...ONE_PASS }, urgent.checked);
    // The next message may have been begun meanwhile.
    if (text.value === fields.text) {
      form.reset();
      resetIconPicker();
    }
    return sentence;
  });
}
