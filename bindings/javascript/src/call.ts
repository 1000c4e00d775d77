// One operation. Its context and every block that it puts in the module's memory are freed when it ends.

import { type Struct, STRUCTS } from "./abi.js";
import { fromStatus, integer, invalid, SeamlightError } from "./errors.js";
import { combinedMask, type Dimensions, Source } from "./images.js";
import type { Argument, Instance, Listener } from "./instance.js";
import type { Like, Mask, Pixels, Settings } from "./types.js";

const ADDRESS_SPACE = 2 ** 32;
const POINTER_SIZE = 4;

type Saved = "plan" | "seam_order";
type Values<Name extends string> = Partial<Record<Name, number | boolean>>;

function write<Name extends string>(view: DataView, struct: Struct<Name>, values: Values<Name>): void {
  if ("struct_size" in struct.fields) view.setUint32(0, struct.size, true);
  for (const name of Object.keys(values) as Name[]) {
    const [{ type, offset }, value = 0] = [struct.fields[name], values[name]];
    if (typeof value !== "number" && typeof value !== "boolean") throw invalid(name, value, "a number or a boolean");
    if (type === "f64") view.setFloat64(offset, Number(value), true);
    else if (type === "f32") view.setFloat32(offset, Number(value), true);
    else if (type === "u64") view.setBigUint64(offset, BigInt(value), true);
    else view.setUint32(offset, Number(value), true);
  }
}

export class Call implements Listener {
  readonly #instance: Instance;
  readonly #settings: Settings;
  readonly #context: number;
  readonly #blocks: [address: number, size: number][] = [];
  readonly #thrown: unknown[] = [];
  /** What the library handed to the `take` callback. */
  taken = new ArrayBuffer(0);

  /** `settings` is what remains of the options once the operation has taken its own. */
  static run<Result>(instance: Instance, settings: Settings, work: (call: Call) => Result): Result {
    const call = new Call(instance, settings);
    try {
      call.#configure();
      return work(call);
    } finally {
      call.#end();
    }
  }

  private constructor(instance: Instance, settings: Settings) {
    this.#instance = instance;
    this.#settings = settings;
    this.#context = instance.invoke("seamlight_context_new");
    if (!this.#context) throw new SeamlightError("out-of-memory", "out of memory");
    instance.listeners.set(this.#context, this);
  }

  #configure(): void {
    const { memoryLimit = 0, progress } = this.#settings;
    for (const [name, value] of Object.entries(this.#settings)) {
      if (value !== undefined && !["layout", "alpha", "transfer", "memoryLimit", "progress"].includes(name)) {
        throw new SeamlightError("invalid-argument", `this operation has no option ${JSON.stringify(name)}`);
      }
    }
    this.invoke("set_memory_limit", BigInt(integer("memoryLimit", memoryLimit, 0, Number.MAX_SAFE_INTEGER)));
    if (progress) this.invoke("set_progress", ...this.callback("report"));
  }

  #end(): void {
    this.#instance.listeners.delete(this.#context);
    for (const [address, size] of this.#blocks) this.#instance.invoke("release", address, size);
    this.#instance.invoke("seamlight_context_free", this.#context);
  }

  /** Calls a C function that takes the context and returns a status. */
  invoke(name: string, ...values: Argument[]): void {
    const status = this.#instance.invoke(`seamlight_${name}`, this.#context, ...values);
    if (this.#thrown.length) throw this.#thrown.pop();
    if (status) {
      throw fromStatus(status, this.#instance.text(this.#instance.invoke("seamlight_last_error", this.#context)));
    }
  }

  /** Calls a C function whose last argument receives a pointer or a size, and returns that. */
  invokeForOutput(name: string, ...values: Argument[]): number {
    const output = this.allocate(POINTER_SIZE);
    this.invoke(name, ...values, output);
    return new DataView(this.#instance.buffer).getUint32(output, true);
  }

  /** The saved bytes of a plan or a seam order. */
  save(kind: Saved, address: number): Uint8Array {
    const size = this.invokeForOutput(`${kind}_save`, address, 0, 0);
    const buffer = this.allocate(size);
    this.invokeForOutput(`${kind}_save`, address, buffer, size);
    return new Uint8Array(this.bytesAt(buffer, size));
  }

  /** The address of what those bytes hold. */
  load(kind: Saved, saved: ArrayBuffer | ArrayBufferView): number {
    const bytes = saved instanceof ArrayBuffer ? new Uint8Array(saved) : saved;
    const name = `the saved ${kind.replace("_", " ")}`;
    if (!ArrayBuffer.isView(bytes)) throw invalid(name, saved, "an ArrayBuffer or a typed array");
    return this.invokeForOutput(`${kind}_load`, this.copyIn(bytes), bytes.byteLength);
  }

  /** A function pointer and its `user` argument. */
  callback(name: keyof Listener): [number, number] {
    return [this.#instance.invoke(`${name}_pointer`), this.#context];
  }

  // An exception must not fly through the library's frames, which would then never free their memory.
  report(done: number): number {
    return this.#holdingErrors(() => this.#settings.progress?.(done));
  }

  take(data: number, size: number): number {
    return this.#holdingErrors(() => (this.taken = this.bytesAt(data, size)));
  }

  #holdingErrors(work: () => unknown): number {
    try {
      work();
    } catch (error) {
      this.#thrown.push(error);
    }
    return this.#thrown.length;
  }

  allocate(size: number): number {
    const address = size < ADDRESS_SPACE ? this.#instance.invoke("allocate", size) : 0;
    if (!address) throw new SeamlightError("out-of-memory", `out of memory: could not allocate ${size} bytes`);
    this.#blocks.push([address, size]);
    return address;
  }

  copyIn({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    new Uint8Array(this.#instance.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  bytesAt(address: number, size: number): ArrayBuffer {
    return this.#instance.buffer.slice(address, address + size);
  }

  /** The address of a new struct. Fields that are left out are zero. */
  struct<Name extends string>(struct: Struct<Name>, values: Values<Name> = {}): number {
    return this.structs(struct, [values]);
  }

  /** The address of a new array of structs. */
  structs<Name extends string>(struct: Struct<Name>, list: Values<Name>[]): number {
    const bytes = new Uint8Array(struct.size * list.length);
    list.forEach((values, index) => write(new DataView(bytes.buffer, struct.size * index), struct, values));
    return this.copyIn(bytes);
  }

  /** The fields of a struct that the library filled in. */
  read<Name extends string>(struct: Struct<Name>, address: number): Record<Name, number> {
    const view = new DataView(this.#instance.buffer, address);
    const values = {} as Record<Name, number>;
    for (const name of Object.keys(struct.fields) as Name[]) {
      const { type, offset } = struct.fields[name];
      if (type === "f64") values[name] = view.getFloat64(offset, true);
      else if (type === "u64") values[name] = Number(view.getBigUint64(offset, true));
      else if (type === "f32") values[name] = view.getFloat32(offset, true);
      else if (type === "i32") values[name] = view.getInt32(offset, true);
      else values[name] = view.getUint32(offset, true);
    }
    return values;
  }

  source<Given extends Pixels>(image: Given): Source<Given> {
    return new Source(image, this.#settings);
  }

  /** The address of a seamlight_image with a copy of the source's pixels. */
  image({ width, height, format, given }: Source): number {
    return this.struct(STRUCTS.image, { width, height, data: this.copyIn(given.data), ...format });
  }

  /** The same for an optional grey map, whose values are taken as they are. */
  map(name: string, pixels?: Pixels): number {
    return pixels ? this.image(new Source(pixels, {}, name)) : 0;
  }

  setMask(size: Dimensions, protect?: Mask, remove?: Mask): void {
    const values = combinedMask(size, protect, remove);
    if (values) this.invoke("set_mask", this.copyIn(values), size.width, size.height, 0);
  }

  /** Has `draw` fill a seamlight_image in the format of `model`, and returns its pixels. */
  render<Given extends Pixels>(model: Source<Given>, size: Dimensions, draw: (dst: number) => void): Like<Given> {
    const length = size.width * size.height * model.bytesPerPixel;
    const data = this.allocate(length);
    draw(this.struct(STRUCTS.image, { width: size.width, height: size.height, data, ...model.format }));
    return model.giveBack(this.bytesAt(data, length), size) as Like<Given>;
  }
}
