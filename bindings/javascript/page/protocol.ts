// What the page and its worker say to each other. The page only shows pixels; the worker computes them.

import type { Axis } from "../src/index.js";

export interface Size {
  width: number;
  height: number;
}

/** The photo's own size, the size of the copy that is carved, and the limits of carving that copy. */
export interface Opened {
  photo: Size;
  copy: Size;
  least: Size;
  most: Size;
}

/** A carved size. The side that was dragged last is carved last, so that one seam order follows the drag. */
export interface Shape extends Size {
  dragged: Axis;
}

export interface Carved {
  image: ImageData;
  marks: ImageData;
  hasRemoveMarks: boolean;
}

export type Point = [x: number, y: number];

/** In the pixels of the carved picture. */
export interface Stroke {
  brush: "protect" | "remove" | "unmark";
  diameter: number;
  points: Point[];
}

export interface Reduction {
  width: number;
  sharpness: number;
  quality: ImageSmoothingQuality;
}

/** `light` is the mean linear light, as a share of the photo's. */
export type Comparison = Record<"c3c" | "browser", { image: ImageData; light: number }>;

export interface Jobs {
  /** Opens a file, or without one the sample. */
  open(file?: Blob): Promise<Opened>;
  carve(shape: Shape): Carved;
  /** Finds the seams for dragging on from this shape, before the drag starts. */
  prepare(shape: Shape): void;
  paint(shape: Shape, stroke: Stroke): void;
  clearMarks(): void;
  /** The largest shape, from this one down, that has lost all the pixels marked for removal. */
  shapeWithoutMarked(shape: Shape): Shape;
  compare(reduction: Reduction): Comparison;
}

export interface Request {
  name: keyof Jobs;
  values: unknown[];
}

/** Each request gets any number of progress messages, and then one result or error, in order. */
export type Reply = { progress: number } | { result: unknown } | { error: string };
