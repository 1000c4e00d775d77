// The page's end of the worker. Tasks take turns, so each sees the photo and the shape that the last one left.

import { element } from "./dom.js";
import type { Jobs, Reply, Request } from "./protocol.js";

/** Filled in by build.js. */
declare const WORKER_SOURCE: string;

const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })));
const progress = element("progress", HTMLProgressElement);
export const problem = element("problem", HTMLElement);

worker.addEventListener("error", ({ message }) => (problem.textContent = `The worker failed: ${message}`));

/** Runs a job in the worker. Only a task may call it. */
export function run<Name extends keyof Jobs>(
  name: Name,
  ...values: Parameters<Jobs[Name]>
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      progress.hidden = !("progress" in data);
      if ("progress" in data) progress.value = data.progress;
      else if ("error" in data) reject(new Error(data.error));
      else resolve(data.result as Awaited<ReturnType<Jobs[Name]>>);
    };
    worker.postMessage({ name, values } satisfies Request);
  });
}

const waiting = new Set<() => Promise<void>>();

/** Queues a task, unless it is waiting already: a drag asks for far more pictures than can be shown. */
export function schedule(task: () => Promise<void>): void {
  waiting.add(task);
  if (document.body.getAttribute("aria-busy") !== "true") void runWaiting();
}

async function runWaiting(): Promise<void> {
  document.body.setAttribute("aria-busy", "true");
  for (const task of waiting) {
    waiting.delete(task);
    await task().catch((error: Error) => (problem.textContent = error.message));
  }
  document.body.setAttribute("aria-busy", "false");
}
