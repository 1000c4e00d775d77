// Works a job out on the whole photo. Seams are searched afresh; a crop or warp is the previewed one, scaled.

import type { Seamlight } from "../../src/index.js";
import { encode } from "../encoding.js";
import { AXES, carvingOrder, geometryOf, type Size, sizeBy } from "../job.js";
import type { Report, SaveOrder } from "../protocol.js";
import { decode, pixelsOf } from "./decoding.js";
import { paintMarks } from "./marks.js";
import { advance, carve, firstStage, planCutOut, withMarks } from "./stages.js";
import type { MarkedStage, Progress, Stage } from "./stages.js";

/** How long each kind of step takes, roughly, beside the others. */
const EFFORTS = { codec: 1, cutOut: 8, wholeSideOfSeams: 60, resampling: 1 };

/** Divides the progress among steps of these efforts. Each call gives the callback for the next one. */
function divided(progress: Progress, efforts: number[]): () => Progress {
  const total = efforts.reduce((sum, effort) => sum + effort);
  let [index, spent] = [0, 0];
  return () => {
    const [start, effort] = [spent, efforts[index++]!];
    spent += effort;
    // Until there is some progress, the bar's own animation is the better sign of work.
    if (start > 0) progress(start / total);
    return (done) => progress((start + done * effort) / total);
  };
}

export async function save(
  seamlight: Seamlight,
  order: SaveOrder,
  progress: Progress,
): Promise<{ file: Blob; report: Report }> {
  const { job, cutOuts, type, reduction } = order;
  const reduced = (size: Size): Size => sizeBy((axis) => size[axis] * reduction);
  const marked = (stage: Stage, editCount: number): MarkedStage =>
    withMarks(stage, paintMarks(job.edits.slice(0, editCount), job.photo, reduced(job.photo)));
  const { frame, size } = geometryOf(job, cutOuts.base);
  // The cut-outs take a few seams more or fewer than the preview promised, so even a retargeted photo may be carved.
  const carved = job.plan ? cutOuts.base : frame;
  const nextStep = divided(progress, [
    EFFORTS.codec,
    ...cutOuts.directions.map(() => EFFORTS.cutOut),
    ...carvingOrder(job).map((axis) => EFFORTS.wholeSideOfSeams * Math.abs(1 - carved[axis] / cutOuts.base[axis])),
    EFFORTS.resampling,
    EFFORTS.codec,
  ]);

  nextStep();
  let cut = firstStage(await readPhoto(seamlight, order));
  for (const [index, { brush }] of job.edits.entries()) {
    if (brush) continue;
    const [stage, direction] = [marked(cut, index), cutOuts.directions[cut.plans.length]!];
    cut = advance(stage, planCutOut(seamlight, stage, { direction, keepSize: job.keepsSize, progress: nextStep() }));
  }
  let stage = marked(cut, job.edits.length);
  for (const axis of carvingOrder(job)) stage = carve(seamlight, stage, axis, reduced(carved)[axis], nextStep());
  stage = resample(seamlight, stage, reduced(size), job.plan, nextStep());
  nextStep();
  return { file: await encode(stage.image, type), report: stage.report };
}

function resample(
  seamlight: Seamlight,
  stage: MarkedStage,
  size: Size,
  plan: Uint8Array | undefined,
  progress: Progress,
): MarkedStage {
  if (plan) return advance(stage, seamlight.loadPlan(plan).scaled(stage.image, size), progress);
  if (AXES.every((axis) => stage.image[axis] === size[axis])) return stage;
  return { ...stage, image: seamlight.resize(stage.image, { ...size, progress }) };
}

async function readPhoto(seamlight: Seamlight, { job: { photo }, reduction }: SaveOrder): Promise<ImageData> {
  const bitmap = await decode(photo.file);
  const pixels = pixelsOf(bitmap);
  bitmap.close();
  return reduction < 1 ? seamlight.downscale(pixels, sizeBy((axis) => photo[axis] * reduction)) : pixels;
}
