// A bar, which is all that a bargraph can show.

import { put } from "../server/changes.js";
import { PREFIX } from "../server/overview.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";

export function setUpLevel() {
  const slider = find("#level-value", HTMLInputElement);
  slider.addEventListener("input", () => {
    find("#level-percent", HTMLElement).textContent = `${slider.value}%`;
  });
  const feedback = new Feedback(find("#level .feedback", HTMLElement));
  feedback.onSubmit(find("#level form", HTMLFormElement), () =>
    put(`${PREFIX}level`, { bar: slider.value }, "The bar is on the display."),
  );
}
