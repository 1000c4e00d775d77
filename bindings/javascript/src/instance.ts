// One running copy of the WebAssembly module, and the objects that live in its memory.

import { SeamlightError } from "./errors.js";
import type { ModuleSource } from "./types.js";

export type Argument = number | bigint;

/** Receives the callbacks of the call that is running. */
export interface Listener {
  report(done: number): number;
  take(data: number, size: number): number;
}

export class Instance {
  /** A progress callback may start another call, so each is found by its context. */
  readonly listeners = new Map<number, Listener>();
  #exports!: WebAssembly.Exports;

  static async start(source: ModuleSource): Promise<Instance> {
    const instance = new Instance();
    const host = {
      report: (context: number, done: number) => instance.listeners.get(context >>> 0)?.report(done),
      take: (context: number, data: number, size: number) =>
        instance.listeners.get(context >>> 0)?.take(data >>> 0, size >>> 0),
    };
    instance.#exports = (await WebAssembly.instantiate(await compile(source), { host })).exports;
    return instance;
  }

  /** Growing the memory detaches its buffer, so no view of it may be kept across a call. */
  get buffer(): ArrayBuffer {
    return (this.#exports.memory as WebAssembly.Memory).buffer;
  }

  /** Calls an export. The result is unsigned, as addresses may pass 2 GiB. */
  invoke(name: string, ...values: Argument[]): number {
    const exported = this.#exports[name] as (...values: Argument[]) => number;
    // WebAssembly would pass zero for a missing argument.
    if (values.length !== exported.length) {
      throw new SeamlightError("internal", `${name} takes ${exported.length} arguments, not ${values.length}`);
    }
    try {
      return exported(...values) >>> 0;
    } catch (error) {
      // WebAssembly cannot unwind, so a panic in the library arrives as a trap.
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new SeamlightError("internal", `internal error in ${name}: ${error.message}`);
    }
  }

  text(address: number): string {
    const rest = new Uint8Array(this.buffer, address);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }
}

async function compile(source: ModuleSource): Promise<WebAssembly.Module> {
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return WebAssembly.compile(source as BufferSource);
  }
  if (typeof source !== "string" && !(source instanceof URL)) return source;
  const address = String(source);
  const files = globalThis.process?.versions?.node && !/^(https?|data|blob):/.test(address);
  return WebAssembly.compile(await (files ? readFile(address) : download(address)));
}

async function readFile(address: string): Promise<BufferSource> {
  // A name in a variable keeps bundlers from looking for the module when they build for browsers.
  const name = "node:fs/promises";
  const fs: typeof import("node:fs/promises") = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  return fs.readFile(address.startsWith("file:") ? new URL(address) : address);
}

async function download(address: string): Promise<BufferSource> {
  const response = await fetch(address);
  if (!response.ok) throw new SeamlightError("io", `${address} could not be loaded: HTTP ${response.status}`);
  return response.arrayBuffer();
}

const collector = new FinalizationRegistry<() => void>((free) => free());

/** Holds its own scope, so that the collector keeps no path to the handle. */
function freeing(instance: Instance, kind: string, address: number): () => void {
  return () => instance.invoke(`seamlight_${kind}_free`, address);
}

/** An object of the library. It is freed when it is collected, or sooner by free(). */
export class Handle {
  readonly #address: number;
  readonly #free: () => void;
  #freed = false;
  #users = 0;

  constructor(
    readonly instance: Instance,
    readonly kind: "plan" | "resizer" | "seam_order",
    address: number,
  ) {
    this.#address = address;
    this.#free = freeing(instance, kind, address);
    collector.register(this, this.#free, this);
  }

  /** Keeps the object alive during `work`, whose progress callback might free it. */
  use<Result>(work: (address: number) => Result): Result {
    if (this.#freed) throw new SeamlightError("invalid-argument", `the ${this.kind.replace("_", " ")} was freed`);
    this.#users++;
    try {
      return work(this.#address);
    } finally {
      if (--this.#users === 0 && this.#freed) this.#free();
    }
  }

  free(): void {
    if (this.#freed) return;
    this.#freed = true;
    collector.unregister(this);
    if (this.#users === 0) this.#free();
  }
}
