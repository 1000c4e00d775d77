// The one description of what the user has asked for. Every picture and file is derived from a job, and a job
// never changes, so undo is a list of them.

import type { Axis } from "../src/index.js";

export type Size = Readonly<Record<Axis, number>>;
export type Point = readonly [x: number, y: number];

export interface Photo extends Size {
  readonly name: string;
  /** The drawn sample has none. */
  readonly file?: Blob;
}

export type Brush = "protect" | "remove" | "unmark";

/** A stroke is a row of overlapping dabs, polygons with this many corners. Unlike a width, they survive a warp. */
export const DAB_CORNERS = 24;

export interface Stroke {
  readonly brush: Brush;
  /** The x and y of each corner of each dab. They are in the photo's pixels, and so stay on what was painted. */
  readonly corners: Float32Array;
}

/** A cut-out removes what the strokes before it left red. No two edits have the same id. */
export type Edit = { readonly id: number } & (Stroke | { readonly brush?: undefined });

/** The largest picture of a shape, or a size. Without a `scale`, one is chosen to suit the size. */
export type Target = { readonly shape: number } | { readonly size: Size; readonly scale?: number };

export interface Job {
  readonly photo: Photo;
  readonly edits: readonly Edit[];
  /** Whether the photo is widened again after each cut-out. */
  readonly keepsSize: boolean;
  readonly method: "retarget" | "carve";
  /** Without one, the result is as large as the cut-outs leave it. */
  readonly target?: Target;
  /** The edge that set the target. Its side is carved last, and retargeting stays near its last picture. */
  readonly dragged?: Axis;
  /** The saved plan of a retargeting that has been shown. It depends on the drag before it, so it is kept. */
  readonly plan?: Uint8Array;
}

/** The photo is reshaped to `frame`, and then scaled in proportion to `size`. */
export interface Geometry {
  readonly frame: Size;
  readonly scale: number;
  readonly size: Size;
}

export const AXES = ["width", "height"] as const;

/** How far an edge can be dragged, as shares of the photo's side. */
export const [LEAST_SHARE, MOST_SHARE] = [0.15, 1.2];

export function newJob(photo: Photo): Job {
  return { photo, edits: [], keepsSize: false, method: "retarget" };
}

export function changed(job: Job, changes: Partial<Job>): Job {
  return { ...job, ...changes, plan: undefined };
}

let lastEditId = 0;

/** Adds a stroke, or without one a cut-out. */
export function edited(job: Job, stroke?: Stroke): Job {
  const id = ++lastEditId;
  return changed(job, { edits: [...job.edits, stroke ? { id, ...stroke } : { id }] });
}

export function sizeBy(length: (axis: Axis) => number): Size {
  const whole = (axis: Axis): number => Math.max(1, Math.round(length(axis)));
  return { width: whole("width"), height: whole("height") };
}

export function spelled({ width, height }: Size): string {
  return `${width} × ${height}`;
}

export function carvingOrder({ dragged }: Job): [first: Axis, last: Axis] {
  return dragged === "width" ? ["height", "width"] : ["width", "height"];
}

/** `base` is the size that the cut-outs leave. */
export function geometryOf({ target }: Job, base: Size): Geometry {
  if (!target) return { frame: base, scale: 1, size: base };
  if ("shape" in target) {
    const ofShape = { width: base.height * target.shape, height: base.width / target.shape };
    const frame = sizeBy((axis) => Math.min(base[axis], ofShape[axis]));
    return { frame, scale: 1, size: frame };
  }
  const { size, scale = suitableScale(base, size) } = target;
  return { frame: sizeBy((axis) => size[axis] / scale), scale, size };
}

/** Scaling does what both sides have in common, and whatever would take a side past the limit of dragging. */
function suitableScale(base: Size, size: Size): number {
  const growths = AXES.map((axis) => size[axis] / base[axis]);
  const [least, most] = [Math.min(...growths), Math.max(...growths)];
  return Math.max(least, Math.min(1, most), most / MOST_SHARE);
}
