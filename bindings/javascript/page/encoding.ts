// Pixels to a file, by the browser's own encoders.

import type { FileType } from "./protocol.js";

const JPEG_QUALITY = 0.92;

export function encode(image: ImageData, type: FileType): Promise<Blob> {
  const canvas = new OffscreenCanvas(image.width, image.height);
  const pen = canvas.getContext("2d", { willReadFrequently: true })!;
  pen.putImageData(image, 0, 0);
  if (type === "image/jpeg") {
    // JPEG has no alpha, and browsers would put black behind the picture.
    pen.globalCompositeOperation = "destination-over";
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, image.width, image.height);
  }
  return canvas.convertToBlob({ type, quality: JPEG_QUALITY });
}
