// Carving, erasing and retargeting: worked out once as a plan, then applied.

import { METHODS, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { constant, invalid } from "./errors.js";
import { type Dimensions, sizeOrSame } from "./images.js";
import { Handle, type Instance } from "./instance.js";
import { type SeamStudy, study, studySeams } from "./study.js";
import type { CarveOptions, EraseOptions, Like, Mix, Pixels, RetargetOptions, Settings } from "./types.js";

/** A change of size that applies alike to any images of the source's size: layers, masks or frames. */
export class Plan {
  /** The size of its results. */
  readonly width: number;
  readonly height: number;
  /** Protected pixels that were lost, as there was no way around them. */
  readonly protectedLost: number;
  /** Pixels marked for removal that are still there. */
  readonly markedLeft: number;
  /** What retargeting chose; undefined for other plans. */
  readonly mix?: Mix;
  readonly #handle: Handle;

  /** @internal */
  constructor(instance: Instance, address: number, protectedLost: number, markedLeft: number, mix?: Mix) {
    this.#handle = new Handle(instance, "plan", address);
    this.width = instance.invoke("seamlight_plan_width", address);
    this.height = instance.invoke("seamlight_plan_height", address);
    this.protectedLost = protectedLost;
    this.markedLeft = markedLeft;
    this.mix = mix;
  }

  apply<Image extends Pixels>(image: Image, settings: Settings = {}): Like<Image> {
    return this.#handle.use((plan) =>
      Call.run(this.#handle.instance, settings, (call) => {
        const source = call.source(image);
        return call.render(source, this, (dst) => call.invoke("plan_apply", plan, call.image(source), dst));
      }),
    );
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#handle.free();
  }
}

function seamPlan(instance: Instance, name: string, studied: SeamStudy, { width, height }: Dimensions): Plan {
  const { call, frames, options, report } = studied;
  const address = call.invokeForOutput(name, ...frames, width, height, options);
  const { protected_lost, marked_left } = call.read(STRUCTS.carve_report, report);
  return new Plan(instance, address, protected_lost, marked_left);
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
  { width, height, method = "auto", amount = 1, ...guidance }: RetargetOptions,
): Plan {
  if (!(amount >= 0 && amount <= 1)) throw invalid("amount", amount, "0 to 1");
  return study(instance, frames, guidance, ({ call, size, frames }) => {
    const report = call.struct(STRUCTS.retarget_report);
    const options = call.struct(STRUCTS.retarget_options, {
      method: constant("method", method, METHODS),
      stretch: 1 - amount,
      report,
    });
    const target = sizeOrSame(size, { width, height });
    const address = call.invokeForOutput("plan_retarget", ...frames, target.width, target.height, options);
    const chosen = call.read(STRUCTS.retarget_report, report);
    const { scale, cropped, carved, warped, stretched } = chosen;
    const crop = [chosen.crop_x, chosen.crop_y, chosen.crop_width, chosen.crop_height] as const;
    return new Plan(instance, address, chosen.protected_lost, 0, { scale, crop, cropped, carved, warped, stretched });
  });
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
