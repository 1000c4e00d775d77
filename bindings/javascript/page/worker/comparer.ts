// One photo, reduced by C3C and by the browser.

import type { Seamlight } from "../../src/index.js";
import type { Comparison, Reduction } from "../protocol.js";

const LINEAR = Float64Array.from({ length: 256 }, (_, code) =>
  code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4,
);

function meanLight({ data }: ImageData): number {
  let sum = 0;
  for (let at = 0; at < data.length; at += 4) {
    const luminance = 0.2126 * LINEAR[data[at]!]! + 0.7152 * LINEAR[data[at + 1]!]! + 0.0722 * LINEAR[data[at + 2]!]!;
    sum += luminance * data[at + 3]!;
  }
  return sum / data.length;
}

export class Comparer {
  #photoLight?: number;

  constructor(
    private readonly seamlight: Seamlight,
    private readonly bitmap: ImageBitmap,
    private readonly photo: ImageData,
  ) {}

  compare({ width, sharpness, quality }: Reduction): Comparison {
    const c3c = this.seamlight.downscale(this.photo, { width, sharpness });
    const pen = new OffscreenCanvas(c3c.width, c3c.height).getContext("2d", { willReadFrequently: true })!;
    pen.imageSmoothingQuality = quality;
    pen.drawImage(this.bitmap, 0, 0, c3c.width, c3c.height);
    return { c3c: this.#measured(c3c), browser: this.#measured(pen.getImageData(0, 0, c3c.width, c3c.height)) };
  }

  free(): void {
    this.bitmap.close();
  }

  #measured(image: ImageData): Comparison["c3c"] {
    this.#photoLight ??= meanLight(this.photo);
    return { image, light: this.#photoLight ? meanLight(image) / this.#photoLight : 1 };
  }
}
