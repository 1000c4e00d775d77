// Decodes, carves and reduces, so that the page's own thread stays free.

import { load } from "../src/index.js";
import { Carver } from "./carver.js";
import { Comparer } from "./comparer.js";
import type { Jobs, Reply, Request } from "./protocol.js";
import { drawSample } from "./sample.js";

/** Filled in by build.js. */
declare const MODULE_BASE64: string;

/** A larger photo is carved as a reduced copy, so that its seams are found in about a second. */
const LONGEST_CARVED_SIDE = 1024;

function moduleBytes(): Uint8Array {
  const text = atob(MODULE_BASE64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

const loaded = load(moduleBytes());
let carver: Carver;
let comparer: Comparer;

function reply(message: Reply): void {
  postMessage(message);
}

async function decode(file: Blob): Promise<OffscreenCanvas> {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error("it is not an image that this browser reads");
  });
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("2d", { willReadFrequently: true })?.drawImage(bitmap, 0, 0);
  bitmap.close();
  return canvas;
}

const jobs: Jobs = {
  async open(file) {
    const [seamlight, canvas] = [await loaded, file ? await decode(file) : drawSample()];
    const { width, height } = canvas;
    const photo = canvas.getContext("2d")!.getImageData(0, 0, width, height);
    const longest = Math.min(LONGEST_CARVED_SIDE, Math.max(width, height));
    const copy = seamlight.downscale(photo, { [width > height ? "width" : "height"]: longest });
    carver?.free();
    carver = new Carver(seamlight, copy, (progress) => reply({ progress }));
    comparer = new Comparer(seamlight, canvas, photo);
    const { least, most } = carver;
    return { photo: { width, height }, copy: { width: copy.width, height: copy.height }, least, most };
  },
  carve: (shape) => carver.carve(shape),
  prepare: (shape) => carver.prepare(shape),
  paint: (shape, stroke) => carver.paint(shape, stroke),
  clearMarks: () => carver.clearMarks(),
  shapeWithoutMarked: (shape) => carver.shapeWithoutMarked(shape),
  compare: (reduction) => comparer.compare(reduction),
};

async function serve({ name, values }: Request): Promise<void> {
  try {
    reply({ result: await Reflect.apply(jobs[name], jobs, values) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void serve(data));
