// Decodes, reshapes and reduces, so that the page's own thread stays free.

import { load } from "../../src/index.js";
import type { Calls, Reply, Request } from "../protocol.js";
import { Comparer } from "./comparer.js";
import { decode, pixelsOf } from "./decoding.js";
import { save } from "./full-size.js";
import { Previewer } from "./previewer.js";

/** Filled in by build.js. */
declare const MODULE_BASE64: string;

function moduleBytes(): Uint8Array {
  const text = atob(MODULE_BASE64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

const loaded = load(moduleBytes());
let previewer: Previewer;
let comparer: Comparer;

function reply(message: Reply): void {
  postMessage(message);
}

function reportProgress(progress: number): void {
  reply({ progress });
}

const calls: Calls = {
  async open(file) {
    const [seamlight, bitmap] = [await loaded, await decode(file)];
    const photo = pixelsOf(bitmap);
    previewer = new Previewer(seamlight, photo, reportProgress);
    comparer?.free();
    comparer = new Comparer(seamlight, bitmap, photo);
    return { width: photo.width, height: photo.height };
  },
  preview: (job) => previewer.preview(job),
  prepareDrag: (job, axis) => previewer.prepareDrag(job, axis),
  locate: (job, points) => previewer.locate(job, points),
  compare: (reduction) => comparer.compare(reduction),
  save: async (order) => save(await loaded, order, reportProgress),
};

async function serve({ name, values }: Request): Promise<void> {
  try {
    reply({ result: await Reflect.apply(calls[name], calls, values) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void serve(data));
