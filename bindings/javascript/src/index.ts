// The package's public face.

import { invalid } from "./errors.js";
import { Instance } from "./instance.js";
import type { PlanResizer } from "./layers.js";
import * as plans from "./plans.js";
import type { Plan } from "./plans.js";
import * as resample from "./resample.js";
import * as seams from "./seams.js";
import type { SeamOrder } from "./seams.js";
import type * as types from "./types.js";
import type { Like, Pixels } from "./types.js";

export { type ErrorCode, SeamlightError } from "./errors.js";
export type * from "./types.js";
export type { Plan, PlanResizer, SeamOrder };

/** Spreading a number or an array would give a puzzling error, or none. */
function named<Options extends object>(options: Options): Options {
  if (typeof options === "object" && options !== null && !Array.isArray(options)) return options;
  throw invalid("options", options, "an object, such as { width: 300, height: 200 }");
}

/**
 * The operations. They are synchronous, so a page should run large jobs in a worker.
 * A result is a new image of its source's kind, and the source is left as it was.
 */
class Seamlight {
  /** The library's version, such as "1.2.0". */
  readonly version: string;
  readonly #instance: Instance;

  /** @internal */
  constructor(instance: Instance) {
    this.#instance = instance;
    this.version = instance.text(instance.invoke("seamlight_version_string"));
  }

  /** The C3C downscale: exact area averaging in linear light. A missing side keeps the proportions. */
  downscale<Image extends Pixels>(image: Image, options: types.DownscaleOptions): Like<Image> {
    return resample.downscale(this.#instance, image, named(options));
  }

  /** Reduces or enlarges with a classic filter. A missing side keeps the proportions. */
  resize<Image extends Pixels>(image: Image, options: types.ResizeOptions): Like<Image> {
    return resample.resize(this.#instance, image, named(options));
  }

  /** Draws the image scaled, rotated, sheared or flipped, by default at the source's size. */
  affine<Image extends Pixels>(image: Image, options: types.AffineOptions): Like<Image> {
    return resample.affine(this.#instance, image, named(options));
  }

  /** Enlarges pixel art. Only "depixelize" takes any size; its default is eight times. */
  pixelArt<Image extends Pixels>(image: Image, options: types.PixelArtOptions): Like<Image> {
    return resample.pixelArt(this.#instance, image, named(options));
  }

  /** Traces pixel art into an SVG document. */
  depixelizeToSvg(image: Pixels, options: types.Size & types.Settings = {}): string {
    return resample.depixelizeToSvg(this.#instance, image, named(options));
  }

  /** Removes or doubles seams. A missing side stays as it is. */
  carve<Image extends Pixels>(image: Image, options: types.CarveOptions): Like<Image> {
    return plans.applyOnce(this.planCarve(image, options), image, options);
  }

  /** Carves out the pixels that `remove` marks. */
  erase<Image extends Pixels>(image: Image, options: types.EraseOptions): Like<Image> {
    return plans.applyOnce(this.planErase(image, options), image, options);
  }

  /** Changes the shape while sparing what matters. A missing side stays as it is. */
  retarget<Image extends Pixels>(image: Image, options: types.RetargetOptions): Like<Image> {
    return plans.applyOnce(this.planRetarget(image, options), image, options);
  }

  /** Works out carve() for an image, or for frames of one size. */
  planCarve(frames: Pixels | readonly Pixels[], options: types.CarveOptions): Plan {
    return plans.planCarve(this.#instance, frames, named(options));
  }

  /** Works out erase() for an image, or for frames of one size. */
  planErase(frames: Pixels | readonly Pixels[], options: types.EraseOptions): Plan {
    return plans.planErase(this.#instance, frames, named(options));
  }

  /** Works out retarget() for an image, or for frames of one size. The plan's mix holds the crop rectangle. */
  planRetarget(frames: Pixels | readonly Pixels[], options: types.RetargetOptions): Plan {
    return plans.planRetarget(this.#instance, frames, named(options));
  }

  /** Reads what Plan.save() wrote. */
  loadPlan(saved: ArrayBuffer | ArrayBufferView): Plan {
    return plans.loadPlan(this.#instance, saved);
  }

  /** Finds the first `count` seams of an image, or of frames of one size. */
  seamOrder(frames: Pixels | readonly Pixels[], options: types.SeamOrderOptions): SeamOrder {
    return seams.seamOrder(this.#instance, frames, named(options));
  }

  /** Reads what SeamOrder.save() or the program wrote. */
  loadSeamOrder(saved: ArrayBuffer | ArrayBufferView): SeamOrder {
    return seams.loadSeamOrder(this.#instance, saved);
  }

  /** The square root of each pixel's energy, with the highest as 1. */
  energyMap(image: Pixels, options: types.SeamOptions = {}): Pixels<Float32Array> {
    return seams.energyMap(this.#instance, image, named(options));
  }

  /** How much each pixel matters to retarget(), from 0 to 1. */
  importanceMap(image: Pixels, options: types.Guidance = {}): Pixels<Float32Array> {
    return seams.importanceMap(this.#instance, image, named(options));
  }
}

export type { Seamlight };

/**
 * Starts the library, by default from the seamlight.wasm beside this file.
 * Its memory grows with the largest job, and is given back when the result of load() is collected.
 */
export async function load(
  source: types.ModuleSource = new URL("./seamlight.wasm", import.meta.url),
): Promise<Seamlight> {
  return new Seamlight(await Instance.start(source));
}
