// What the content-aware operations share: their frames, masks and seam options, in the module's memory.

import { DENOISERS, DIRECTIONS, ENERGIES, ORDERS, STEP_LIMIT_STRAIGHT, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { constant, integer, invalid, numbers } from "./errors.js";
import type { Dimensions } from "./images.js";
import type { Instance } from "./instance.js";
import type { Direction, Guidance, Pixels, Rectangle, SeamOptions, Subject } from "./types.js";

/** C takes a bias strength of 0 for the default, and one this small changes no cost. */
const NO_STRENGTH = 1e-30;

export interface Study {
  call: Call;
  size: Dimensions;
  /** The address of the first frame's seamlight_image. */
  image: number;
  /** The `frames` and `frame_count` arguments. */
  frames: [number, number];
}

export interface SeamStudy extends Study {
  /** The address of a seamlight_carve_options. */
  options: number;
}

function setSubjects(call: Call, subjects: readonly (Subject | Rectangle)[]): void {
  if (!Array.isArray(subjects)) throw invalid("subjects", subjects, "a list of rectangles");
  const fields = subjects.map((subject, index) => {
    const sides = Array.isArray(subject) ? subject : [subject?.x, subject?.y, subject?.width, subject?.height];
    const [x, y, width, height] = numbers(`subjects[${index}]`, sides, 4);
    const { weight = 1, face } = subject as Subject;
    // C would take 0 for the default.
    if (!(weight > 0)) throw invalid(`subjects[${index}].weight`, weight, "a number above 0");
    return { x, y, width, height, weight, face };
  });
  call.invoke("set_subjects", call.structs(STRUCTS.subject, fields), fields.length);
}

export function study<Result>(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  { protect, remove, subjects, importance, ...settings }: Guidance,
  work: (study: Study) => Result,
): Result {
  return Call.run(instance, settings, (call) => {
    const sources = [frames].flat().map((frame) => call.source(frame));
    const [first] = sources;
    if (!first) throw invalid("frames", frames, "one image or more");
    call.setMask(first, protect, remove);
    if (subjects) setSubjects(call, subjects);
    if (importance) call.invoke("set_importance", call.map("importance", importance));
    const images = Uint32Array.from(sources, (source) => call.image(source));
    return work({ call, size: first, image: images[0]!, frames: [call.copyIn(images), images.length] });
  });
}

export function studySeams<Result>(
  instance: Instance,
  frames: Pixels | readonly Pixels[],
  given: SeamOptions,
  work: (study: SeamStudy) => Result,
  direction: Direction = "auto",
): Result {
  const { energy = "forward", draft, denoise = "none", staticEnergy, order = "width-first", ...others } = given;
  const { stepLimit = 1, rigidity, rigidityMap, bias, biasStrength = 1, biasOnly, ...rest } = others;
  const hasHints = Boolean(given.subjects?.length || given.importance);
  const { autoProtect = hasHints, straightLines, amplify, ...guidance } = rest;
  return study(instance, frames, guidance, (studied) => {
    const { call } = studied;
    const options = call.struct(STRUCTS.carve_options, {
      energy: constant("energy", energy, ENERGIES),
      draft,
      denoise: constant("denoise", denoise, DENOISERS),
      static_energy: staticEnergy,
      order: constant("order", order, ORDERS),
      step_limit: integer("stepLimit", stepLimit, 0, 16) || STEP_LIMIT_STRAIGHT,
      rigidity,
      rigidity_map: call.map("rigidityMap", rigidityMap),
      bias: call.map("bias", bias),
      bias_strength: biasStrength === 0 ? NO_STRENGTH : biasStrength,
      bias_only: biasOnly,
      auto_protect: autoProtect,
      amplify,
      direction: constant("direction", direction, DIRECTIONS),
      straight_lines: straightLines,
    });
    return work({ ...studied, options });
  });
}
