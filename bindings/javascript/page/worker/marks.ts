// Strokes as an image of marks, at any resolution of the photo.

import type { Pixels } from "../../src/index.js";
import { DAB_CORNERS, type Edit, type Point, type Size } from "../job.js";
import { MARKS } from "../protocol.js";

export type Marks = Pixels<Uint8Array>;

/** The marks that `edits` leave on a copy of the photo that has this `size`. A cut-out uses up the red. */
export function paintMarks(edits: readonly Edit[], photo: Size, size: Size): Marks {
  const marks = { width: size.width, height: size.height, data: new Uint8Array(size.width * size.height) };
  const [across, down] = [size.width / photo.width, size.height / photo.height];
  const lastCutOut = edits.map((edit) => edit.brush).lastIndexOf(undefined);
  for (const [index, edit] of edits.entries()) {
    if (!edit.brush) continue;
    const mark = edit.brush === "remove" && index < lastCutOut ? MARKS.unmark : MARKS[edit.brush];
    const corner = (at: number): Point => [edit.corners[2 * at]! * across, edit.corners[2 * at + 1]! * down];
    for (let first = 0; 2 * first < edit.corners.length; first += DAB_CORNERS) {
      fill(marks, Array.from({ length: DAB_CORNERS }, (_, at) => corner(first + at)), mark);
    }
  }
  return marks;
}

/** Marks each row of a polygon from its leftmost to its rightmost pixel centre. */
function fill({ width, height, data }: Marks, corners: Point[], mark: number): void {
  const rowAt = (y: number): number => Math.max(0, Math.min(height, Math.round(y)));
  const rows = corners.map(([, y]) => rowAt(y));
  const top = Math.min(...rows);
  const lefts = new Int32Array(Math.max(...rows) - top).fill(width);
  const rights = new Int32Array(lefts.length);
  corners.forEach(([x, y], index) => {
    const [lastX, lastY] = corners.at(index - 1)!;
    for (let row = rowAt(Math.min(y, lastY)); row < rowAt(Math.max(y, lastY)); row++) {
      const crossing = Math.max(0, Math.min(width, Math.round(x + ((lastX - x) * (row + 0.5 - y)) / (lastY - y))));
      lefts[row - top] = Math.min(lefts[row - top]!, crossing);
      rights[row - top] = Math.max(rights[row - top]!, crossing);
    }
  });
  lefts.forEach((left, row) => data.fill(mark, (top + row) * width + left, (top + row) * width + rights[row]!));
}

export function count({ data }: Marks, mark: number): number {
  let sum = 0;
  for (let index = 0; index < data.length; index++) sum += Number(data[index] === mark);
  return sum;
}

/** How many columns, and how many rows, have this mark. */
export function linesWith({ width, data }: Marks, mark: number): Size {
  const [columns, lines] = [new Uint8Array(width), { width: 0, height: 0 }];
  for (let start = 0; start < data.length; start += width) {
    const row = data.subarray(start, start + width);
    if (!row.includes(mark)) continue;
    lines.height++;
    for (let x = 0; x < width; x++) columns[x]! |= Number(row[x] === mark);
  }
  lines.width = columns.reduce((sum, hasMark) => sum + hasMark, 0);
  return lines;
}

/** Undefined if no pixel has this mark. */
export function maskOf({ data }: Marks, mark: number): Uint8Array | undefined {
  if (!data.includes(mark)) return undefined;
  const mask = new Uint8Array(data.length);
  for (let index = 0; index < data.length; index++) mask[index] = Number(data[index] === mark);
  return mask;
}
