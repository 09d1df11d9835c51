// A picture, to show once or to keep.

import { keep, showOnce } from "../server/changes.js";
import { find } from "../view/dom.js";
import { Feedback } from "../view/feedback.js";
import { decode, drawShrunk, preparePicture } from "../view/picture-file.js";

const PREVIEW_SIDE = 320;

export function setUpPicture() {
  const input = find("#picture-file", HTMLInputElement);
  const preview = find("#picture-preview", HTMLCanvasElement);
  const caption = find("#picture-name", HTMLElement);
  const hint = caption.textContent;
  const feedback = new Feedback(find("#picture .feedback", HTMLElement));

  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    caption.textContent = file?.name ?? hint;
    const bitmap = file === undefined ? null : await decode(file);
    preview.hidden = bitmap === null;
    if (bitmap !== null) drawShrunk(bitmap, preview, PREVIEW_SIDE);
  });

  feedback.onSubmit(find("#picture form", HTMLFormElement), async (button) => {
    const file = input.files?.[0];
    if (file === undefined) throw new Error("Choose a picture first.");
    const fields = { image: await preparePicture(file) };
    return button === "keep" ? keep("picture", fields, false) : showOnce(fields, false);
  });
}
