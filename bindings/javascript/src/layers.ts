// A plan's layers: each with its own filter and offset, whole or by tile.

import { MAX_SIDE, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { integer, invalid, numbers } from "./errors.js";
import { checkedSize, type Dimensions, Source } from "./images.js";
import { Handle, type Instance } from "./instance.js";
import { filterFields } from "./resample.js";
import type { ApplyOptions, Like, Pixels, PlanResizerOptions, Rectangle, Settings } from "./types.js";

const FARTHEST_OFFSET = 2 ** 31 - 1;

function wholeNumbers(name: string, values: ArrayLike<number>, count: number, least: number, most: number): number[] {
  return numbers(name, values, count).map((value, index) => integer(`${name}[${index}]`, value, least, most));
}

/**
 * Gives `work` a call, and the address of a seamlight_apply_options.
 * @internal
 */
export function withApplyOptions<Result>(
  instance: Instance,
  given: ApplyOptions,
  work: (call: Call, options: number) => Result,
): Result {
  if (typeof given !== "object") throw invalid("options", given, 'an object, such as { filter: "nearest" }');
  const [fields, { offset, ...settings }] = filterFields(given);
  const [x, y] = offset ? wholeNumbers("offset", offset, 2, -FARTHEST_OFFSET, FARTHEST_OFFSET) : [];
  return Call.run(instance, settings, (call) => {
    const resize = call.struct(STRUCTS.resize_options, fields);
    return work(call, call.struct(STRUCTS.apply_options, { resize, has_offset: !!offset, offset_x: x, offset_y: y }));
  });
}

function readRegion(call: Call, address: number): Rectangle {
  const { x, y, width, height } = call.read(STRUCTS.region, address);
  return [x, y, width, height];
}

/** A plan that is set up for one layer. Its tiles have the bytes of Plan.apply(). */
export class PlanResizer<Image extends Pixels = Pixels> {
  /** The part of the result that the layer reaches. It is empty if nothing of the layer is left. */
  readonly bounds: Rectangle;
  readonly #handle: Handle;
  readonly #sample: Source<Image>;
  readonly #settings: Settings;
  #isBusy = false;

  /** @internal */
  constructor(
    instance: Instance,
    plan: number,
    sizes: Dimensions & { sourceWidth: number; sourceHeight: number },
    sample: Image,
    { width = sizes.sourceWidth, height = sizes.sourceHeight, progress, ...options }: PlanResizerOptions,
  ) {
    const { layout, alpha, transfer, memoryLimit } = options;
    this.#settings = { layout, alpha, transfer, memoryLimit, progress };
    this.#sample = new Source(sample, this.#settings);
    [this.#handle, this.bounds] = withApplyOptions(instance, options, (call, struct) => {
      const [src, dst] = [checkedSize({ width, height }), checkedSize(sizes)].map((size) =>
        call.struct(STRUCTS.image, { ...size, ...this.#sample.format }),
      );
      const bounds = call.struct(STRUCTS.region);
      const address = call.invokeForOutput("plan_resizer_new", plan, src!, dst!, struct, bounds);
      return [new Handle(instance, "resizer", address), readRegion(call, bounds)] as const;
    });
  }

  /** A progress callback could start a second call, which would corrupt the buffers of the first. */
  #run<Result>(work: (call: Call, resizer: number) => Result): Result {
    if (this.#isBusy) throw invalid("the resizer", "in use", "one call at a time");
    this.#isBusy = true;
    try {
      return this.#handle.use((resizer) =>
        Call.run(this.#handle.instance, this.#settings, (call) => work(call, resizer)),
      );
    } finally {
      this.#isBusy = false;
    }
  }

  /** The part of the layer, in its own pixels, that a tile of the result is made from. It may be empty. */
  tileSource(tile: Rectangle): Rectangle {
    const [x, y, width, height] = wholeNumbers("tile", tile, 4, 0, MAX_SIDE);
    return this.#run((call, resizer) => {
      const needed = call.struct(STRUCTS.region);
      call.invoke("resizer_tile_source", resizer, call.struct(STRUCTS.region, { x, y, width, height }), needed);
      return readRegion(call, needed);
    });
  }

  /** Renders a tile from the part of the layer whose top left is at `corner`. It holds what tileSource() names. */
  renderTile(tile: Rectangle, part?: Image, corner: readonly [x: number, y: number] = [0, 0]): Like<Image> {
    const [x, y, width, height] = wholeNumbers("tile", tile, 4, 0, MAX_SIDE);
    const place = wholeNumbers("corner", corner, 2, 0, MAX_SIDE);
    return this.#run((call, resizer) => {
      const src = part ? call.image(call.source(part)) : 0;
      return call.render(this.#sample, checkedSize({ width, height }, "the tile's "), (dst) =>
        call.invoke("resizer_render_tile", resizer, src, ...place, dst, x!, y!),
      );
    });
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#handle.free();
  }
}
