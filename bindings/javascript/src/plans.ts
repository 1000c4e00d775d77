// Carving, erasing and retargeting: worked out once as a plan, then applied.

import { METHODS, RETARGET_STEPS, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { constant, invalid, numbers } from "./errors.js";
import { checkedSize, type Dimensions, sizeOrSame } from "./images.js";
import { Handle, type Instance } from "./instance.js";
import { PlanResizer, withApplyOptions } from "./layers.js";
import { type SeamStudy, study, studySeams } from "./study.js";
import type * as types from "./types.js";
import type { CarveOptions, EraseOptions, Like, Mix, Pixels, RetargetOptions, Settings } from "./types.js";

/** A change of size that applies alike to any images of the source's size: layers, masks or frames. */
export class Plan {
  /** The size of its results. */
  readonly width: number;
  readonly height: number;
  /** The size of the images that it applies to. */
  readonly sourceWidth: number;
  readonly sourceHeight: number;
  /** It removes or doubles seams, and so cannot be scaled. */
  readonly hasSeams: boolean;
  /** Protected pixels that were lost, as there was no way around them. */
  readonly protectedLost: number;
  /** Pixels marked for removal that are still there. */
  readonly markedLeft: number;
  /** What retargeting chose; undefined for other plans. */
  readonly mix?: Mix;
  readonly #handle: Handle;

  /** @internal */
  constructor(instance: Instance, address: number) {
    this.#handle = new Handle(instance, "plan", address);
    this.width = instance.invoke("seamlight_plan_width", address);
    this.height = instance.invoke("seamlight_plan_height", address);
    const [info, chosen] = this.#run({}, (call, plan) => {
      const [info, report] = [call.struct(STRUCTS.plan_info), call.struct(STRUCTS.retarget_report)];
      call.invoke("plan_get_info", plan, info, report);
      return [call.read(STRUCTS.plan_info, info), call.read(STRUCTS.retarget_report, report)] as const;
    });
    ({ source_width: this.sourceWidth, source_height: this.sourceHeight } = info);
    ({ protected_lost: this.protectedLost, marked_left: this.markedLeft } = info);
    this.hasSeams = info.has_seams !== 0;
    const { scale, cropped, carved, warped, stretched } = chosen;
    const crop = [chosen.crop_x, chosen.crop_y, chosen.crop_width, chosen.crop_height] as const;
    const { subjects, subjects_cut: subjectsCut, subjects_harmed: subjectsHarmed } = chosen;
    const result = { step: RETARGET_STEPS[chosen.step]!, subjects, subjectsCut, subjectsHarmed };
    this.mix = info.is_retargeted ? { scale, crop, cropped, carved, warped, stretched, ...result } : undefined;
  }

  #run<Result>(settings: Settings, work: (call: Call, plan: number) => Result): Result {
    return this.#handle.use((plan) => Call.run(this.#handle.instance, settings, (call) => work(call, plan)));
  }

  /** Renders an image of the source's size, or with `offset` a layer of any size. */
  apply<Image extends Pixels>(image: Image, options: types.ApplyOptions = {}): Like<Image> {
    return this.#handle.use((plan) =>
      withApplyOptions(this.#handle.instance, options, (call, struct) => {
        const source = call.source(image);
        return call.render(source, this, (dst) => call.invoke("plan_apply_with", plan, call.image(source), dst, struct));
      }),
    );
  }

  /** Sets up to render a layer by tile. `sample` is any image in the layer's format, such as one of its tiles. */
  resizer<Image extends Pixels>(sample: Image, options: types.PlanResizerOptions = {}): PlanResizer<Image> {
    return this.#handle.use((plan) => new PlanResizer(this.#handle.instance, plan, this, sample, options));
  }

  /** The same crop or warp for a source and a result of other sizes, as when a preview is committed. */
  scaled(sourceSize: Required<types.Size>, size: Required<types.Size>): Plan {
    const [from, to] = [checkedSize(sourceSize ?? {}, "sourceSize."), checkedSize(size ?? {}, "size.")];
    return this.#run({}, (call, plan) => {
      const address = call.invokeForOutput("plan_scaled", plan, from.width, from.height, to.width, to.height);
      return new Plan(this.#handle.instance, address);
    });
  }

  /** Maps points of the source to the result, or with `inverse` the other way. Pixel centres lie at halves. */
  mapPoints(points: readonly types.Point[], options: types.MapOptions = {}): types.MappedPoint[] {
    if (!Array.isArray(points)) throw invalid("points", points, "a list of [x, y] or { x, y }");
    if (typeof options !== "object") throw invalid("options", options, "an object, such as { inverse: true }");
    const { inverse, ...settings } = options;
    const given = new Float64Array(2 * points.length);
    points.forEach((point, index) => {
      given.set(numbers(`points[${index}]`, Array.isArray(point) ? point : [point?.x, point?.y], 2), 2 * index);
    });
    return this.#run(settings, (call, plan) => {
      const [values, flags] = [call.copyIn(given), call.allocate(points.length)];
      call.invoke("plan_map_points", plan, values, points.length, Number(Boolean(inverse)), flags);
      const moved = new Float64Array(call.bytesAt(values, given.byteLength));
      const removed = new Uint8Array(call.bytesAt(flags, points.length));
      return Array.from(removed, (flag, at) => ({ x: moved[2 * at]!, y: moved[2 * at + 1]!, removed: flag !== 0 }));
    });
  }

  /** Bytes for loadPlan(), which the other bindings read too. */
  save(): Uint8Array {
    return this.#run({}, (call, plan) => call.save("plan", plan));
  }

  /** @internal */
  use<Result>(instance: Instance, work: (address: number) => Result): Result {
    if (instance !== this.#handle.instance) throw invalid("previous", this, "a plan of the same Seamlight");
    return this.#handle.use(work);
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#handle.free();
  }
}

/** @internal */
export function loadPlan(instance: Instance, saved: ArrayBuffer | ArrayBufferView): Plan {
  return Call.run(instance, {}, (call) => new Plan(instance, call.load("plan", saved)));
}

function seamPlan(instance: Instance, name: string, studied: SeamStudy, { width, height }: Dimensions): Plan {
  const { call, frames, options } = studied;
  return new Plan(instance, call.invokeForOutput(name, ...frames, width, height, options));
}

/** @internal */
export function planCarve(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  { width, height, ...options }: CarveOptions,
): Plan {
  return studySeams(instance, frames, options, (studied) =>
    seamPlan(instance, "plan_carve", studied, sizeOrSame(studied.size, { width, height })),
  );
}

/** @internal */
export function planErase(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  { keepSize, direction, ...options }: EraseOptions,
): Plan {
  const plan = (studied: SeamStudy): Plan =>
    seamPlan(instance, "plan_erase", studied, keepSize ? studied.size : { width: 0, height: 0 });
  return studySeams(instance, frames, options, plan, direction);
}

/** @internal */
export function planRetarget(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  { width, height, method = "auto", amount = 1, maxCrop = 1, focus, previous, ...guidance }: RetargetOptions,
): Plan {
  if (!(amount >= 0 && amount <= 1)) throw invalid("amount", amount, "0 to 1");
  if (!(maxCrop >= 0 && maxCrop <= 1)) throw invalid("maxCrop", maxCrop, "0 to 1");
  if (previous !== undefined && !(previous instanceof Plan)) throw invalid("previous", previous, "a plan");
  const [focus_x, focus_y] = focus === undefined ? [0, 0] : numbers("focus", focus, 2);
  const after = (earlier: number): Plan =>
    study(instance, frames, guidance, ({ call, size, frames }) => {
      const options = call.struct(STRUCTS.retarget_options, {
        method: constant("method", method, METHODS),
        stretch: 1 - amount,
        previous: earlier,
        min_kept: 1 - maxCrop,
        has_focus: focus !== undefined,
        focus_x,
        focus_y,
      });
      const target = sizeOrSame(size, { width, height });
      const address = call.invokeForOutput("plan_retarget", ...frames, target.width, target.height, options);
      return new Plan(instance, address);
    });
  return previous ? previous.use(instance, after) : after(0);
}

/** @internal */
export function applyOnce<Image extends Pixels>(plan: Plan, image: Image, settings: Settings): Like<Image> {
  // Progress has reached its end with the plan, and must not fall.
  const { layout, alpha, transfer, memoryLimit } = settings;
  try {
    return plan.apply(image, { layout, alpha, transfer, memoryLimit });
  } finally {
    plan.free();
  }
}
