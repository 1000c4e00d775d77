// The steps of a job, which are the same for the preview and at full size.

import type { Axis, Direction, Plan, Seamlight } from "../../src/index.js";
import { AXES } from "../job.js";
import { MARKS, type Report } from "../protocol.js";
import { count, linesWith, type Marks, maskOf } from "./marks.js";

export type Progress = (done: number) => void;

/** The photo after some steps. */
export interface Stage {
  readonly image: ImageData;
  /** What the steps did, from the first on. */
  readonly plans: readonly Plan[];
  readonly report: Report;
}

/** A stage with the marks that guide its next step. */
export interface MarkedStage extends Stage {
  readonly marks: Marks;
}

export function firstStage(image: ImageData): Stage {
  return { image, plans: [], report: { protectedLost: 0, protectedSqueezed: 0, markedLeft: 0 } };
}

function moved(marks: Marks, plan: Plan): Marks {
  return plan.apply(marks, { filter: "nearest" });
}

/** `painted` lies on the photo as it was before the first step. */
export function withMarks(stage: Stage, painted: Marks): MarkedStage {
  return { ...stage, marks: stage.plans.reduce(moved, painted) };
}

/** The stage's report, after a step that loses and leaves so many pixels. */
export function reportAfter({ report, marks }: MarkedStage, protectedLost: number, markedLeft = 0): Report {
  const share = (pixels: number, mark: number): number => pixels && pixels / count(marks, mark);
  return {
    ...report,
    protectedLost: report.protectedLost + (1 - report.protectedLost) * share(protectedLost, MARKS.protect),
    markedLeft: Math.max(report.markedLeft, share(markedLeft, MARKS.remove)),
  };
}

/** Where green cannot fit at the picture's `scale`, a warp shrinks it and reports no loss. This is the lost area. */
function squeezed(before: Marks, after: Marks, scale: number): number {
  const covered = linesWith(before, MARKS.protect);
  if (AXES.every((axis) => covered[axis] * scale <= after[axis])) return 0;
  return 1 - count(after, MARKS.protect) / (count(before, MARKS.protect) * scale ** 2);
}

export function advance(stage: MarkedStage, plan: Plan, progress?: Progress): MarkedStage {
  const [image, marks] = [plan.apply(stage.image, { progress }), moved(stage.marks, plan)];
  const report = reportAfter(stage, plan.protectedLost, plan.markedLeft);
  if (plan.mix) report.protectedSqueezed = squeezed(stage.marks, marks, Math.min(1, plan.mix.scale));
  return { image, marks, plans: [...stage.plans, plan], report };
}

export function planCutOut(
  seamlight: Seamlight,
  { image, marks }: MarkedStage,
  options: { direction: Direction; keepSize: boolean; progress: Progress },
): Plan {
  const remove = maskOf(marks, MARKS.remove) ?? new Uint8Array(marks.data.length);
  return seamlight.planErase(image, { ...options, remove, protect: maskOf(marks, MARKS.protect) });
}

/** Red has no say in it, so that a wrong stroke harms nothing until it is cut out. */
export function carve(
  seamlight: Seamlight,
  stage: MarkedStage,
  axis: Axis,
  length: number,
  progress: Progress,
): MarkedStage {
  if (stage.image[axis] === length) return stage;
  const protect = maskOf(stage.marks, MARKS.protect);
  return advance(stage, seamlight.planCarve(stage.image, { [axis]: length, protect, progress }));
}
