// What the page and its workers say to each other. The page only shows pixels; a worker computes them.

import type { Axis, Direction } from "../src/index.js";
import type { Geometry, Job, Point, Size } from "./job.js";

/** The values in an image of marks. They lie so far apart that a blend of two is neither. */
export const MARKS = { unmark: 0, protect: 100, remove: 200 } as const;

/** How far the marks could be obeyed, as shares of the pixels that have each mark. */
export interface Report {
  protectedLost: number;
  /** What retargeting's warp took from their area, where the protected pixels could not fit. */
  protectedSqueezed: number;
  markedLeft: number;
}

/** What saving repeats of a preview's cut-outs. Their seams are not part of it: those are searched afresh. */
export interface CutOuts {
  directions: Direction[];
  /** The size that they leave, in the photo's pixels. */
  base: Size;
}

/** A job, worked out on a reduced copy of the photo. */
export interface Preview {
  image: ImageData;
  /** One of MARKS for each pixel of the image. */
  marks: Uint8Array;
  geometry: Geometry;
  cutOuts: CutOuts;
  /** Whether there is red that is not cut out yet. */
  hasRed: boolean;
  report: Report;
  plan?: Uint8Array;
}

export type FileType = "image/png" | "image/jpeg";

export interface SaveOrder {
  job: Job;
  cutOuts: CutOuts;
  type: FileType;
  /** Under 1, the photo and the result are reduced by this factor, to take less memory. */
  reduction: number;
}

export interface Reduction {
  width: number;
  sharpness: number;
  quality: ImageSmoothingQuality;
}

/** `light` is the mean linear light, as a share of the photo's. */
export type Comparison = Record<"c3c" | "browser", { image: ImageData; light: number }>;

export interface Calls {
  /** Opens a file, or without one the sample, for the four calls below. */
  open(file?: Blob): Promise<Size>;
  preview(job: Job): Preview;
  /** Finds the seams for dragging an edge, so that each frame is one pass over them. */
  prepareDrag(job: Job, axis: Axis): void;
  /** Where points of a job's preview lie in the photo. */
  locate(job: Job, points: Point[]): Point[];
  compare(reduction: Reduction): Comparison;
  save(order: SaveOrder): Promise<{ file: Blob; report: Report }>;
}

export interface Request {
  name: keyof Calls;
  values: unknown[];
}

/** Each request gets any number of progress messages, and then one result or error. */
export type Reply = { progress: number } | { result: unknown } | { error: string };
