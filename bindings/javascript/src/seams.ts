// Seam orders, and the maps that seams follow.

import { AXES, MAX_SIDE, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { constant, integer } from "./errors.js";
import { checkedSize, Source } from "./images.js";
import { Handle, type Instance } from "./instance.js";
import { type Study, study, studySeams } from "./study.js";
import type { Axis, Guidance, Like, Mask, Pixels, SeamOptions, SeamOrderOptions, Settings } from "./types.js";

/** Seams that are found once, and then give any length of one side in a single pass. */
export class SeamOrder {
  /** The size of the images that it applies to. */
  readonly width: number;
  readonly height: number;
  /** The side that changes. */
  readonly axis: Axis;
  /** That side can shrink or grow by up to this many pixels. */
  readonly seamCount: number;
  readonly #handle: Handle;

  /** @internal */
  constructor(instance: Instance, address: number) {
    this.#handle = new Handle(instance, "seam_order", address);
    const info = this.#run({}, (call, order) => {
      const struct = call.struct(STRUCTS.seam_order_info);
      call.invoke("seam_order_get_info", order, struct);
      return call.read(STRUCTS.seam_order_info, struct);
    });
    ({ width: this.width, height: this.height, seam_count: this.seamCount } = info);
    this.axis = AXES[info.axis]!;
  }

  #run<Result>(settings: Settings, work: (call: Call, order: number) => Result): Result {
    return this.#handle.use((order) => Call.run(this.#handle.instance, settings, (call) => work(call, order)));
  }

  /** Renders any image of the order's size with its axis at `length`. */
  apply<Image extends Pixels>(image: Image, length: number, settings: Settings = {}): Like<Image> {
    const size = checkedSize({ width: this.width, height: this.height, [this.axis]: length });
    return this.#run(settings, (call, order) => {
      const source = call.source(image);
      return call.render(source, size, (dst) => call.invoke("seam_order_apply", order, call.image(source), dst));
    });
  }

  /** The image with the first `count` seams, or all, drawn on it. */
  draw<Image extends Pixels>(image: Image, count = this.seamCount, settings: Settings = {}): Like<Image> {
    integer("count", count, 0, this.seamCount);
    return this.#run(settings, (call, order) => {
      const source = call.source(image);
      return call.render(source, this, (dst) => call.invoke("seam_order_draw", order, call.image(source), dst, count));
    });
  }

  /** Where seam `index`, counted from 0, crosses each row of the source; or each column, if the height changes. */
  seam(index: number): Uint32Array {
    const count = this.axis === "width" ? this.height : this.width;
    return this.#run({}, (call, order) => {
      const size = count * Uint32Array.BYTES_PER_ELEMENT;
      const positions = call.allocate(size);
      call.invoke("seam_order_get_seam", order, integer("index", index, 0, MAX_SIDE), positions, count);
      return new Uint32Array(call.bytesAt(positions, size));
    });
  }

  /** How many protected pixels are removed or doubled at `length`. A loaded order needs `protect` again. */
  protectedLost(length: number, { protect, ...settings }: Settings & { protect?: Mask } = {}): number {
    return this.#run(settings, (call, order) => {
      const lost = call.allocate(BigUint64Array.BYTES_PER_ELEMENT);
      call.setMask(this, protect);
      call.invoke("seam_order_protected_lost", order, integer("length", length, 1, MAX_SIDE), lost);
      return Number(new BigUint64Array(call.bytesAt(lost, BigUint64Array.BYTES_PER_ELEMENT))[0]);
    });
  }

  /** Bytes for loadSeamOrder(), which the program and the other bindings read too. */
  save(): Uint8Array {
    return this.#run({}, (call, order) => call.save("seam_order", order));
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#handle.free();
  }
}

/** @internal */
export function seamOrder(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  { count, axis = "width", ...options }: SeamOrderOptions,
): SeamOrder {
  const which = [constant("axis", axis, AXES), integer("count", count, 0, MAX_SIDE)];
  return studySeams(instance, frames, options, ({ call, frames, options }) => {
    return new SeamOrder(instance, call.invokeForOutput("seam_order_new", ...frames, ...which, options));
  });
}

/** @internal */
export function loadSeamOrder(instance: Instance, saved: ArrayBuffer | ArrayBufferView): SeamOrder {
  return Call.run(instance, {}, (call) => new SeamOrder(instance, call.load("seam_order", saved)));
}

function drawMap(name: string, { call, size, image }: Study, ...options: number[]): Pixels<Float32Array> {
  const grey = new Source({ width: 1, height: 1, data: new Float32Array(1) });
  return call.render(grey, size, (dst) => call.invoke(name, image, dst, ...options));
}

/** @internal */
export function energyMap(instance: Instance, image: Pixels, options: SeamOptions): Pixels<Float32Array> {
  return studySeams(instance, image, options, (studied) => drawMap("energy_map", studied, studied.options));
}

/** @internal */
export function importanceMap(instance: Instance, image: Pixels, guidance: Guidance): Pixels<Float32Array> {
  return study(instance, image, guidance, (studied) => drawMap("importance_map", studied));
}
