// A message, to show once or to keep.

import { keep, showOnce } from "../server/changes.js";
import { currentArea } from "../server/state.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { chosenIcon, resetIconPicker, setUpIconPicker } from "./icon-picker.js";

export function setUpMessage() {
  const form = find("#message form", HTMLFormElement);
  const text = find("#message-text", HTMLInputElement);
  const urgent = find("#message-urgent", HTMLInputElement);
  const feedback = new Feedback(find("#message .feedback", HTMLElement));
  setUpIconPicker();

  feedback.onSubmit(form, async (button) => {
    if (text.value.trim() === "") throw new Error("Write a message first.");
    const icon = currentArea().kind === "matrix" ? await chosenIcon() : "";
    const fields = { text: text.value, icon };
    const sending =
      button === "keep" ? keep("message", fields, urgent.checked) : showOnce(fields, urgent.checked);
    const sentence = await sending;
    // The next message may have been begun meanwhile.
    if (text.value === fields.text) {
      form.reset();
      resetIconPicker();
    }
    return sentence;
  });
}
