// Works jobs out on a reduced copy of the photo. Each stage is kept until what it depends on changes.

import type { Axis, Direction, Plan, Seamlight, SeamOrder } from "../../src/index.js";
import { AXES, carvingOrder, geometryOf, type Job, LEAST_SHARE, type Point, type Size, sizeBy } from "../job.js";
import { type CutOuts, MARKS, type Preview } from "../protocol.js";
import { maskOf, paintMarks } from "./marks.js";
import * as stages from "./stages.js";
import type { MarkedStage, Progress, Stage } from "./stages.js";

/** Seams of a copy of this size are found in about a second. */
const LONGEST_SIDE = 1024;

/** Remembers one value, by the identity of all that it was made from. */
class Memo<Value> {
  #inputs: readonly unknown[] = [];
  #value?: Value;

  constructor(private readonly free?: (value: Value) => void) {}

  peek(inputs: readonly unknown[]): Value | undefined {
    return inputs.every((input, index) => input === this.#inputs[index]) ? this.#value : undefined;
  }

  get(inputs: readonly unknown[], make: () => Value): Value {
    const value = this.peek(inputs) ?? make();
    if (this.#value && this.#value !== value) this.free?.(this.#value);
    [this.#inputs, this.#value] = [inputs, value];
    return value;
  }
}

/** Plans that are not freed here are freed when they are collected. */
export class Previewer {
  readonly #first: Stage;
  readonly #cutOuts: Memo<{ stage: Stage; direction: Direction }>[] = [];
  readonly #base = new Memo<MarkedStage>();
  readonly #carved = { first: new Memo<MarkedStage>(), last: new Memo<MarkedStage>() };
  readonly #order = new Memo<SeamOrder>((order) => order.free());
  #lastRetargeting?: { base: MarkedStage; plan: Plan };

  constructor(
    private readonly seamlight: Seamlight,
    photo: ImageData,
    private readonly progress: Progress,
  ) {
    const share = Math.min(1, LONGEST_SIDE / Math.max(photo.width, photo.height));
    const size = sizeBy((axis) => photo[axis] * share);
    this.#first = stages.firstStage(share < 1 ? seamlight.downscale(photo, size) : photo);
  }

  preview(job: Job): Preview {
    const { base, cutOuts, size } = this.#start(job);
    const isRetargeted = job.method === "retarget" && job.target;
    const stage = isRetargeted ? this.#retarget(job, base, size) : (this.#bySeamOrder(job) ?? this.#carve(job));
    return {
      image: stage.image,
      marks: stage.marks.data,
      geometry: geometryOf(job, cutOuts.base),
      cutOuts,
      hasRed: base.marks.data.includes(MARKS.remove),
      report: stage.report,
      plan: isRetargeted ? this.#lastRetargeting?.plan.save() : undefined,
    };
  }

  prepareDrag(job: Job, axis: Axis): void {
    if (job.method !== "carve") return;
    const stage = this.#carveFirstSide({ ...job, dragged: axis });
    const count = stage.image[axis] - Math.floor(LEAST_SHARE * this.#first.image[axis]) - 1;
    if (count <= 0) return;
    this.#order.get([stage, axis], () => {
      const protect = maskOf(stage.marks, MARKS.protect);
      return this.seamlight.seamOrder(stage.image, { axis, count, protect, progress: this.progress });
    });
  }

  locate(job: Job, points: Point[]): Point[] {
    const { base, size } = this.#start(job);
    const { plans } = job.method === "retarget" && job.target ? this.#retarget(job, base, size) : this.#carve(job);
    const before = (points: Point[], plan: Plan): Point[] =>
      plan.mapPoints(points, { inverse: true }).map(({ x, y }) => [x, y]);
    const [across, down] = [this.#density(job, "width"), this.#density(job, "height")];
    return plans.reduceRight(before, points).map(([x, y]) => [x * across, y * down]);
  }

  /** The photo's pixels in each of the copy's. */
  #density({ photo }: Job, axis: Axis): number {
    return photo[axis] / this.#first.image[axis];
  }

  /** The copy after the job's cut-outs, and the size to bring it to. */
  #start(job: Job): { base: MarkedStage; cutOuts: CutOuts; size: Size } {
    const marked = (stage: Stage, editCount: number): MarkedStage =>
      stages.withMarks(stage, paintMarks(job.edits.slice(0, editCount), job.photo, this.#first.image));
    const directions: Direction[] = [];
    let stage = this.#first;
    for (const [index, { id, brush }] of job.edits.entries()) {
      if (brush) continue;
      const memo = (this.#cutOuts[directions.length] ??= new Memo());
      const cut = memo.get([stage, id, job.keepsSize], () => this.#cutOut(marked(stage, index), job.keepsSize));
      stage = cut.stage;
      directions.push(cut.direction);
    }
    const base = this.#base.get([stage, job.edits.at(-1)?.id], () => marked(stage, job.edits.length));
    const cutOuts = { directions, base: sizeBy((axis) => base.image[axis] * this.#density(job, axis)) };
    const { frame } = geometryOf(job, cutOuts.base);
    return { base, cutOuts, size: sizeBy((axis) => frame[axis] / this.#density(job, axis)) };
  }

  /** Only a plan that shrinks shows which direction was cheaper, and saving must take the same. */
  #cutOut(stage: MarkedStage, keepSize: boolean): { stage: Stage; direction: Direction } {
    const { seamlight, progress } = this;
    const plan = stages.planCutOut(seamlight, stage, { direction: "auto", keepSize: false, progress });
    const shrunk = AXES.filter((axis) => plan[axis] < stage.image[axis]);
    const direction = shrunk.length === 1 ? shrunk[0]! : "auto";
    const final = keepSize ? stages.planCutOut(seamlight, stage, { direction, keepSize, progress }) : plan;
    return { stage: stages.advance(stage, final), direction };
  }

  #retarget(job: Job, base: MarkedStage, size: Size): MarkedStage {
    const last = this.#lastRetargeting;
    const previous = job.dragged && last?.base === base ? last.plan : undefined;
    const plan = job.plan
      ? this.seamlight.loadPlan(job.plan)
      : this.seamlight.planRetarget(base.image, { ...size, protect: maskOf(base.marks, MARKS.protect), previous });
    last?.plan.free();
    this.#lastRetargeting = { base, plan };
    return stages.advance(base, plan);
  }

  #carveSide(memo: Memo<MarkedStage>, stage: MarkedStage, axis: Axis, size: Size): MarkedStage {
    if (stage.image[axis] === size[axis]) return stage;
    const carve = (): MarkedStage => stages.carve(this.seamlight, stage, axis, size[axis], this.progress);
    return memo.get([stage, axis, size[axis]], carve);
  }

  #carveFirstSide(job: Job): MarkedStage {
    const { base, size } = this.#start(job);
    return this.#carveSide(this.#carved.first, base, carvingOrder(job)[0], size);
  }

  #carve(job: Job): MarkedStage {
    return this.#carveSide(this.#carved.last, this.#carveFirstSide(job), carvingOrder(job)[1], this.#start(job).size);
  }

  /** The picture of #carve() without a search, if a seam order for it has been prepared. */
  #bySeamOrder(job: Job): Omit<MarkedStage, "plans"> | undefined {
    const [stage, axis] = [this.#carveFirstSide(job), carvingOrder(job)[1]];
    const [order, length] = [this.#order.peek([stage, axis]), this.#start(job).size[axis]];
    // Carving grows a side by at most half in one pass.
    if (!order || Math.abs(length - order[axis]) > order.seamCount || length > 1.5 * order[axis]) return undefined;
    const report = stages.reportAfter(stage, order.protectedLost(length));
    return { image: order.apply(stage.image, length), marks: order.apply(stage.marks, length), report };
  }
}
