// Makes a picture that the user has chosen into one that the daemon takes.

/** The daemon's limit for a file. */
const MAX_BYTES = 16 * 1024 * 1024;

/** A larger file is not even opened, since that could exhaust a phone's memory. */
const MAX_BYTES_TO_OPEN = 64 * 1024 * 1024;

/** A larger still picture is shrunk first, which spares the network and a small Pi. */
const MAX_STILL_BYTES = 1024 * 1024;
const MAX_STILL_PIXELS = 4_000_000;

/** The longer side of a picture that is drawn again. */
const REDRAWN_SIDE = 1024;

/** How GIF, PNG and WebP begin. They may be animated, which drawing them again would end. */
const ANIMATED_FORMATS = /^(GIF8|.PNG|RIFF....WEBP)/s;

/** How JPEG and BMP do. */
const STILL_FORMATS = /^(\u00ff\u00d8|BM)/;

/** The daemon's limit for a frame. */
const MAX_PIXELS = 25_000_000;

/**
 * @param {File} file
 * @returns {Promise<Blob>}
 */
export async function preparePicture(file) {
  if (file.size === 0) throw new Error(`${file.name} is empty.`);
  const bitmap = await decode(file);
  if (bitmap === null) {
    // The daemon may know the format. If it does not, it says what is wrong.
    if (file.size <= MAX_BYTES) return file;
    throw new Error(`${file.name} is too large. A picture may have 16 MB.`);
  }
  if (await canGoAsItIs(file, bitmap.width * bitmap.height)) return file;

  const canvas = document.createElement("canvas");
  drawShrunk(bitmap, canvas, REDRAWN_SIDE);
  /** @type {Blob | null} */
  const redrawn = await new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  if (redrawn === null) throw new Error(`${file.name} cannot be converted.`);
  return redrawn;
}

/**
 * @param {File} file
 * @param {number} pixels
 */
async function canGoAsItIs(file, pixels) {
  // The browser takes a file's type from its name, which may be wrong.
  const beginning = String.fromCharCode(...new Uint8Array(await file.slice(0, 12).arrayBuffer()));
  if (ANIMATED_FORMATS.test(beginning)) return file.size <= MAX_BYTES && pixels <= MAX_PIXELS;
  const isSmall = file.size <= MAX_STILL_BYTES && pixels <= MAX_STILL_PIXELS;
  return STILL_FORMATS.test(beginning) && isSmall;
}

/**
 * Null if the browser cannot read it.
 * @param {Blob} file
 */
export async function decode(file) {
  if (file.size > MAX_BYTES_TO_OPEN) return null;
  return createImageBitmap(file).catch(() => null);
}

/**
 * @param {ImageBitmap} bitmap
 * @param {HTMLCanvasElement} canvas It gets the picture's proportions.
 * @param {number} longestSide
 */
export function drawShrunk(bitmap, canvas, longestSide) {
  const scale = Math.min(1, longestSide / Math.max(bitmap.width, bitmap.height));
  canvas.width = Math.ceil(bitmap.width * scale);
  canvas.height = Math.ceil(bitmap.height * scale);
  const context = canvas.getContext("2d");
  if (context === null) throw new Error("This browser cannot draw the picture.");
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
}
