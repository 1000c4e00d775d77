// Callers' images, masks and sizes, checked and put in the library's terms.

import { ALPHAS, LAYOUTS, MAX_SIDE, SAMPLES, TRANSFER_CUSTOM, TRANSFERS } from "./abi.js";
import { constant, integer, invalid, SeamlightError } from "./errors.js";
import type { Layout, Mask, Pixels, Samples, Settings, Size } from "./types.js";

const CHANNELS: Record<Layout, number> = {
  rgba: 4,
  rgb: 3,
  bgra: 4,
  bgr: 3,
  argb: 4,
  abgr: 4,
  gray: 1,
  "gray-alpha": 2,
  cmyk: 4,
  cmyka: 5,
};
const USUAL_LAYOUTS = ["gray", "gray-alpha", "rgb", "rgba"] as const;

/** By name, so that arrays from another frame are known too, and Float16Array need not exist. */
const ARRAYS: Partial<Record<string, { sample: (typeof SAMPLES)[number]; white: number }>> = {
  Uint8ClampedArray: { sample: "u8", white: 255 },
  Uint8Array: { sample: "u8", white: 255 },
  Uint16Array: { sample: "u16", white: 65535 },
  Float16Array: { sample: "f16", white: 1 },
  Float32Array: { sample: "f32", white: 1 },
};

export interface Dimensions {
  width: number;
  height: number;
}

function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function checkedSize({ width, height }: Size, prefix = ""): Dimensions {
  return {
    width: integer(`${prefix}width`, width, 1, MAX_SIDE),
    height: integer(`${prefix}height`, height, 1, MAX_SIDE),
  };
}

/** A missing side stays as it is. */
export function sizeOrSame(source: Dimensions, { width = source.width, height = source.height }: Size): Dimensions {
  return checkedSize({ width, height });
}

/** A missing side keeps the proportions. */
export function sizeInProportion(source: Dimensions, { width, height }: Size): Dimensions {
  if (width === undefined && height === undefined) {
    throw new SeamlightError("invalid-argument", "give a size, as in { width: 300 } or { width: 300, height: 200 }");
  }
  const given = checkedSize({ width: width ?? 1, height: height ?? 1 });
  return checkedSize({
    width: width ?? Math.max(1, Math.round((source.width * given.height) / source.height)),
    height: height ?? Math.max(1, Math.round((source.height * given.width) / source.width)),
  });
}

/** A checked input, which knows how to give back a result of its kind. */
export class Source<Given extends Pixels = Pixels> {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly bytesPerPixel: number;
  readonly white: number;
  readonly format: { layout: number; sample: number; alpha: number; transfer: number };

  constructor(
    readonly given: Given,
    { layout, alpha = "straight", transfer = "srgb" }: Settings = {},
    name = "image",
  ) {
    if (!ArrayBuffer.isView(given?.data)) {
      throw invalid(name, given, "an ImageData, or { width, height, data } with a typed array");
    }
    const array = ARRAYS[typeName(given.data)];
    if (!array) throw invalid(`${name}.data`, given.data, `one of ${Object.keys(ARRAYS).join(", ")}`);
    ({ width: this.width, height: this.height } = checkedSize(given, `${name}.`));
    const count = this.width * this.height;
    this.channels = given.data.length / count;
    this.bytesPerPixel = given.data.byteLength / count;
    this.white = array.white;
    const chosen = layout ?? USUAL_LAYOUTS[this.channels - 1] ?? "rgba";
    this.format = {
      layout: constant("layout", chosen, LAYOUTS),
      sample: SAMPLES.indexOf(array.sample),
      alpha: constant("alpha", alpha, ALPHAS),
      transfer: constant("transfer", transfer, TRANSFERS.slice(0, TRANSFER_CUSTOM)),
    };
    if (this.channels !== CHANNELS[chosen]) {
      const expected = `${count * CHANNELS[chosen]} for ${this.width}x${this.height} pixels of ${chosen}`;
      throw invalid(`${name}.data.length`, given.data.length, expected);
    }
  }

  giveBack(bytes: ArrayBuffer, { width, height }: Dimensions): Pixels {
    const arrays = globalThis as unknown as Record<string, new (bytes: ArrayBuffer) => Samples>;
    const data = new arrays[typeName(this.given.data)]!(bytes);
    const { colorSpace, pixelFormat } = this.given as { colorSpace?: PredefinedColorSpace; pixelFormat?: string };
    if (typeName(this.given) === "ImageData" && typeof ImageData === "function") {
      const settings = { colorSpace, pixelFormat };
      return new ImageData(data as Uint8ClampedArray<ArrayBuffer>, width, height, settings);
    }
    return { width, height, data, ...(colorSpace && { colorSpace }) };
  }
}

/** The library's mask: 1 protects a pixel, and -1 marks it for removal. */
export function combinedMask(size: Dimensions, protect?: Mask, remove?: Mask): Int8Array | undefined {
  if (!protect && !remove) return undefined;
  const values = new Int8Array(size.width * size.height);
  for (const [name, mask, value] of [["remove", remove, -1] as const, ["protect", protect, 1] as const]) {
    if (!mask) continue;
    const isMarked = marksOf(name, mask, size);
    for (let index = 0; index < values.length; index++) if (isMarked(index)) values[index] = value;
  }
  return values;
}

function marksOf(name: string, mask: Mask, size: Dimensions): (index: number) => boolean {
  const [count, expected] = [size.width * size.height, `${size.width}x${size.height}`];
  if (typeof mask === "object" && "length" in mask) {
    if (mask.length !== count) throw invalid(`${name}.length`, mask.length, `${count}, for ${expected} pixels`);
    return (index) => Boolean(mask[index]);
  }
  const { width, height, channels, white } = new Source(mask, {}, name);
  if (width !== size.width || height !== size.height) {
    throw new SeamlightError("invalid-argument", `${name} is ${width}x${height}, but the image is ${expected}`);
  }
  const isHigh = (index: number, channel: number): boolean => mask.data[index * channels + channel]! > white / 2;
  if (channels % 2 === 0) {
    for (let index = 0; index < count; index++) {
      if (!isHigh(index, channels - 1)) return (index) => isHigh(index, channels - 1);
    }
  }
  return channels < 3
    ? (index) => isHigh(index, 0)
    : (index) => isHigh(index, 0) || isHigh(index, 1) || isHigh(index, 2);
}
