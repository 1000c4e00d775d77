// The page's end of a worker.

import type { Calls, Reply, Request } from "./protocol.js";

/** Filled in by build.js. */
declare const WORKER_SOURCE: string;

const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export class Client {
  readonly #worker = new Worker(address);
  #reject?: (error: Error) => void;
  /** Why the worker has ended. */
  #end?: Error;

  constructor(private readonly onProgress: (done: number) => void) {
    this.#worker.onerror = ({ message }) => this.stop(new Error(`the worker failed: ${message}`));
  }

  /** The next call must wait for this one's result. */
  call<Name extends keyof Calls>(
    name: Name,
    ...values: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#end) return reject(this.#end);
      this.#reject = reject;
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) this.onProgress(data.progress);
        else if ("error" in data) reject(new Error(data.error));
        else resolve(data.result as Awaited<ReturnType<Calls[Name]>>);
      };
      this.#worker.postMessage({ name, values } satisfies Request);
    });
  }

  /** Ends the worker at once, and frees its memory. A call that is running fails with `reason`. */
  stop(reason = new Error("the worker was stopped")): void {
    this.#worker.terminate();
    this.#end = reason;
    this.#reject?.(reason);
  }
}
