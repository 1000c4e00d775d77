// A file to pixels, by the browser's own decoders.

import { drawSample } from "./sample.js";

/** The pixels are read through a canvas of about this many, as one of the photo's size may be refused. */
const BAND_PIXELS = 2 ** 22;

/** Without a file, it gives the sample. */
export async function decode(file?: Blob): Promise<ImageBitmap> {
  if (!file) return drawSample().transferToImageBitmap();
  return createImageBitmap(file).catch(() => {
    throw new Error("it is not an image that this browser reads, or it is too large");
  });
}

export function pixelsOf(bitmap: ImageBitmap): ImageData {
  const { width, height } = bitmap;
  const [pixels, rows] = [new ImageData(width, height), Math.min(height, Math.ceil(BAND_PIXELS / width))];
  const pen = new OffscreenCanvas(width, rows).getContext("2d", { willReadFrequently: true })!;
  for (let top = 0; top < height; top += rows) {
    const count = Math.min(rows, height - top);
    pen.clearRect(0, 0, width, rows);
    pen.drawImage(bitmap, 0, top, width, count, 0, 0, width, count);
    pixels.data.set(pen.getImageData(0, 0, width, count).data, 4 * width * top);
  }
  return pixels;
}
