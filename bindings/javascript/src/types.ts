// What callers pass in and get back. It needs neither the DOM's types nor Node's.

import type * as abi from "./abi.js";
import type { Plan } from "./plans.js";

export type Layout = (typeof abi.LAYOUTS)[number];
export type Alpha = (typeof abi.ALPHAS)[number];
export type Transfer = Exclude<(typeof abi.TRANSFERS)[number], "custom">;
export type Edge = (typeof abi.EDGES)[number];
export type Filter = (typeof abi.FILTERS)[number];
export type Energy = (typeof abi.ENERGIES)[number];
export type Denoise = (typeof abi.DENOISERS)[number];
export type Order = (typeof abi.ORDERS)[number];
export type Direction = (typeof abi.DIRECTIONS)[number];
export type Axis = (typeof abi.AXES)[number];
export type Method = (typeof abi.METHODS)[number];
export type Scaler = (typeof abi.SCALERS)[number];

/** The address of seamlight.wasm as text or a URL, its bytes, or a WebAssembly.Module. */
export type ModuleSource = string | ArrayBuffer | ArrayBufferView | object;

/** A Uint8ClampedArray, Uint8Array or Uint16Array; or a Float16Array or Float32Array, from 0 to 1. */
export type Samples = ArrayBufferView & ArrayLike<number>;

/** An ImageData, or any object like one. Rows are packed, and the data's length tells the number of channels. */
export interface Pixels<Data extends Samples = Samples> {
  readonly width: number;
  readonly height: number;
  readonly data: Data;
}

/** A result is of its source's kind, except that a Node Buffer comes back as a plain Uint8Array. */
export type Like<Source extends Pixels> = Source["data"] extends Uint8Array
  ? Pixels<Uint8Array>
  : "colorSpace" extends keyof Source
    ? Source
    : Pixels<Source["data"]>;

/**
 * One value for each pixel, where any but 0 marks it. Or an image of the same size, such as a canvas that was
 * painted on: it marks its opaque pixels or, if all are opaque, its bright ones.
 */
export type Mask = ArrayLike<number | boolean> | Pixels;

export type Rectangle = readonly [x: number, y: number, width: number, height: number];

/** Something that matters, in the source's pixels. A DOMRect is one. */
export interface Subject {
  x: number;
  y: number;
  width: number;
  height: number;
  /** How much it matters beside the others: above 0, up to 100, by default 1. */
  weight?: number;
  /** It is a face: small ones count less than large ones, and the head and body around it are spared too. */
  face?: boolean;
}

export interface Size {
  width?: number;
  height?: number;
}

/** The options of every operation. */
export interface Settings {
  /** By default "gray", "gray-alpha", "rgb" or "rgba", by the number of channels. */
  layout?: Layout;
  /** By default "straight", as in ImageData. */
  alpha?: Alpha;
  /** By default "srgb", which is the curve of Display P3 too. */
  transfer?: Transfer;
  /** The most working memory in bytes, not counting the copies of the images. */
  memoryLimit?: number;
  /** Gets the share done, from 0 to 1. If it throws, the operation stops and throws the same. */
  progress?: (done: number) => void;
}

export interface Sharpening {
  /** From -8 to 8: 0 is off, and negative values soften. */
  sharpness?: number;
  /** Sharpens luminance only, which leaves hues as they are. */
  sharpenLuminance?: boolean;
  /** Gives back the contrast that averaging lost. */
  levelContrast?: boolean;
}

export interface Texturing {
  /** What lies around the image, or that for across and for down. By default "cut": nothing. */
  edges?: Edge | readonly [across: Edge, down: Edge];
  /** Scales alpha so that the same share of pixels reaches this threshold, up to 1, as in the source. */
  alphaCoverage?: number;
}

export interface DownscaleOptions extends Size, Sharpening, Texturing, Settings {}

export interface Filtering extends Sharpening, Texturing {
  /** By default "auto": Lanczos3, without halos where it enlarges or around light past white. */
  filter?: Filter;
  /** Keeps the filter's own window when reducing, which aliases. */
  fixedWindow?: boolean;
  /** Averages the stored values in place of linear light. */
  storedValues?: boolean;
  /** Clamps each result between the nearest source values. */
  antiRinging?: boolean;
}

export interface ResizeOptions extends DownscaleOptions, Filtering {
  /** The part of the source to resize. */
  source?: Rectangle;
}

/** The filter counts wherever a plan resamples. "nearest" also copies doubled seams, so that no new value appears. */
export interface ApplyOptions extends Filtering, Settings {
  /** Makes the image a layer of any size, with its top left here in the plan's source. Around it all is zero. */
  offset?: readonly [x: number, y: number];
}

/** The size is the layer's, and by default that of the plan's source. Another one needs an `offset`. */
export interface PlanResizerOptions extends ApplyOptions, Size {}

/** An image's top-left corner is (0, 0). A DOMPoint is one. */
export type Point = readonly [x: number, y: number] | { readonly x: number; readonly y: number };

export interface MapOptions extends Pick<Settings, "memoryLimit" | "progress"> {
  /** From the result to the source. */
  inverse?: boolean;
}

export interface MappedPoint {
  x: number;
  y: number;
  /** It was carved out, and is now where the gap closed; or it was cropped off, and lies outside the result. */
  removed: boolean;
}

export interface AffineOptions extends Size, Settings {
  /** [a, b, c, d, e, f] takes the source point (x, y) to (ax + by + c, dx + ey + f). A canvas orders them otherwise. */
  matrix: ArrayLike<number>;
  /** By default "auto". */
  filter?: Filter;
  storedValues?: boolean;
  /** The colour around the source, from 0 to 1: grey; R, G, B; or C, M, Y, K. */
  fill?: ArrayLike<number>;
  /** The alpha around the source, by default 0. */
  fillAlpha?: number;
}

export interface PixelArtOptions extends Size, Settings {
  scaler: Scaler;
}

/** The options of every content-aware operation. */
export interface Guidance extends Settings {
  /** Pixels to keep. Where both masks mark a pixel, it is kept. */
  protect?: Mask;
  /** Pixels to take out first. */
  remove?: Mask;
  /** What to spare where possible. Carving heeds them with `autoProtect`, which they turn on by default. */
  subjects?: readonly (Subject | Rectangle)[];
  /** A grey image of any size that is bright where the source matters. It is heeded as `subjects` are. */
  importance?: Pixels;
}

/** The options of everything that finds seams. They mean what the fields of seamlight_carve_options do. */
export interface SeamOptions extends Guidance {
  /** By default "forward". */
  energy?: Energy;
  /** Takes several seams from each search: faster, and no longer always the cheapest. */
  draft?: boolean;
  denoise?: Denoise;
  staticEnergy?: boolean;
  order?: Order;
  /** The most pixels that a seam moves sideways from one line to the next: 0 to 16, by default 1. */
  stepLimit?: number;
  rigidity?: number;
  /** A grey image of the source's size that scales the rigidity. */
  rigidityMap?: Pixels;
  /** A grey image of the source's size that is added to the energy. */
  bias?: Pixels;
  biasStrength?: number;
  biasOnly?: boolean;
  /** Steers seams around what importanceMap() finds. */
  autoProtect?: boolean;
  /** Keeps long straight lines straight. */
  straightLines?: boolean;
  /** Scales the image up by this share, 0 to 3, before carving it: subjects grow. */
  amplify?: number;
}

export interface CarveOptions extends Size, SeamOptions {}

export interface EraseOptions extends SeamOptions {
  remove: Mask;
  /** Carves back to the source's size afterwards. */
  keepSize?: boolean;
  /** The side that shrinks; by default "auto", the one that costs less. */
  direction?: Direction;
}

export interface SeamOrderOptions extends SeamOptions {
  /** How many seams to find: the side can then shrink or grow by as many pixels. */
  count: number;
  /** The side that changes, by default "width". */
  axis?: Axis;
}

export interface RetargetOptions extends Size, Guidance {
  /** By default "auto". */
  method?: Method;
  /** The share of the change of shape, 0 to 1, that is content-aware; ordinary scaling does the rest. */
  amount?: number;
  /** The largest share of the picture, 0 to 1, that may be cropped off. By default 1. */
  maxCrop?: number;
  /** Crops around this x and y, given as shares of the source's sides: [0.5, 0] keeps the top. */
  focus?: readonly [number, number];
  /** The last plan of a drag or a clip. The result stays near it, and an unchanged picture is not looked at again. */
  previous?: Plan;
}

/** What retargeting chose: the scale, the part of the source that is used, and each method's share. */
export interface Mix {
  scale: number;
  crop: Rectangle;
  cropped: number;
  carved: number;
  warped: number;
  stretched: number;
  /** The step that was taken. */
  step: (typeof abi.RETARGET_STEPS)[number];
  /** The subjects that were given; those of them that are cut; and those that are cut or distorted. */
  subjects: number;
  subjectsCut: number;
  subjectsHarmed: number;
}
