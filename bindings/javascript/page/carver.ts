// The photo under its painted marks, at any shape. Seams are searched only when the marks or the dragged side change.

import type { Axis, Like, Pixels, Seamlight, SeamOrder, Settings } from "../src/index.js";
import type { Carved, Point, Shape, Size, Stroke } from "./protocol.js";
import { drawStroke } from "./strokes.js";

const [LEAST_SHARE, MOST_SHARE] = [0.3, 1.2];

/** An image with its marks, and the seam orders found for it so far. */
interface Stage {
  image: ImageData;
  marks: ImageData;
  orders: Partial<Record<Axis, SeamOrder>>;
}

function other(axis: Axis): Axis {
  return axis === "width" ? "height" : "width";
}

function freeOrders(stage?: Stage): void {
  for (const order of Object.values(stage?.orders ?? {})) order.free();
}

function masksOf({ data, width, height }: ImageData): { protect: Uint8Array; remove: Uint8Array } {
  const masks = { protect: new Uint8Array(width * height), remove: new Uint8Array(width * height) };
  for (let index = 0; index < width * height; index++) {
    const isRed = data[4 * index]! > data[4 * index + 1]!;
    if (data[4 * index + 3]! > 127) (isRed ? masks.remove : masks.protect)[index] = 1;
  }
  return masks;
}

function countToRemove(marks: ImageData): number {
  return masksOf(marks).remove.reduce((sum, marked) => sum + marked, 0);
}

export class Carver {
  readonly least: Size;
  readonly most: Size;
  readonly #pen: OffscreenCanvasRenderingContext2D;
  #whole: Stage;
  /** The whole photo with one side carved, which is what the other side's drag starts from. */
  #halfway?: Stage;

  constructor(
    private readonly seamlight: Seamlight,
    image: ImageData,
    private readonly progress: (done: number) => void,
  ) {
    const { width, height } = image;
    this.least = { width: Math.ceil(width * LEAST_SHARE), height: Math.ceil(height * LEAST_SHARE) };
    this.most = { width: Math.floor(width * MOST_SHARE), height: Math.floor(height * MOST_SHARE) };
    this.#pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })!;
    this.#whole = { image, marks: new ImageData(width, height), orders: {} };
  }

  carve(shape: Shape): Carved {
    const stage = this.#stageFor(shape);
    const image = this.#apply(stage, shape.dragged, shape, stage.image);
    const marks = this.#apply(stage, shape.dragged, shape, stage.marks);
    return { image, marks, hasRemoveMarks: masksOf(marks).remove.includes(1) };
  }

  prepare(shape: Shape): void {
    this.#order(this.#stageFor(shape), shape.dragged);
  }

  paint(shape: Shape, stroke: Stroke): void {
    const [columns, rows] = [this.#origins(shape, "width"), this.#origins(shape, "height")];
    const points = stroke.points.map(([x, y]): Point => {
      const column = Math.max(0, Math.min(shape.width - 1, Math.floor(x)));
      const row = Math.max(0, Math.min(shape.height - 1, Math.floor(y)));
      const index = row * shape.width + column;
      return [columns[index]! + x - column, rows[index]! + y - row];
    });
    drawStroke(this.#pen, { ...stroke, points });
    this.#takeMarks();
  }

  clearMarks(): void {
    this.#pen.clearRect(0, 0, this.#pen.canvas.width, this.#pen.canvas.height);
    this.#takeMarks();
  }

  shapeWithoutMarked(shape: Shape): Shape {
    const [stage, axis] = [this.#stageFor(shape), shape.dragged];
    const leftAt = (length: number): number =>
      countToRemove(this.#apply(stage, axis, { ...shape, [axis]: length }, stage.marks));
    let [enough, tooLong] = [this.least[axis], shape[axis] + 1];
    // Protected pixels may shut some marked ones in, and then carving further gains nothing.
    const fewest = leftAt(enough);
    while (tooLong - enough > 1) {
      const middle = (enough + tooLong) >> 1;
      if (leftAt(middle) === fewest) enough = middle;
      else tooLong = middle;
    }
    return { ...shape, [axis]: enough };
  }

  free(): void {
    freeOrders(this.#whole);
    freeOrders(this.#halfway);
    this.#halfway = undefined;
  }

  #takeMarks(): void {
    const { image } = this.#whole;
    this.free();
    this.#whole = { image, marks: this.#pen.getImageData(0, 0, image.width, image.height), orders: {} };
  }

  /** For each pixel of the carved picture, its column or its row in the whole one. */
  #origins(shape: Shape, along: Axis): Float32Array {
    const { width, height } = this.#whole.image;
    const data = new Float32Array(width * height).map((_, index) =>
      along === "width" ? index % width : Math.floor(index / width),
    );
    const asNumbers: Settings = { transfer: "linear" };
    const halfway = this.#apply(this.#whole, other(shape.dragged), shape, { width, height, data }, asNumbers);
    return this.#apply(this.#stageFor(shape), shape.dragged, shape, halfway, asNumbers).data;
  }

  #stageFor(shape: Shape): Stage {
    const [whole, first] = [this.#whole, other(shape.dragged)];
    if (shape[first] === whole.image[first]) return whole;
    if (this.#halfway?.image[first] !== shape[first]) {
      const image = this.#apply(whole, first, shape, whole.image);
      const marks = this.#apply(whole, first, shape, whole.marks);
      freeOrders(this.#halfway);
      this.#halfway = { image, marks, orders: {} };
    }
    return this.#halfway!;
  }

  #apply<Image extends Pixels>(stage: Stage, axis: Axis, size: Size, image: Image, settings?: Settings): Like<Image> {
    if (size[axis] === image[axis]) return image as Like<Image>;
    return this.#order(stage, axis).apply(image, size[axis], settings);
  }

  #order(stage: Stage, axis: Axis): SeamOrder {
    const count = stage.image[axis] - this.least[axis];
    const options = { axis, count, progress: this.progress };
    return (stage.orders[axis] ??= this.seamlight.seamOrder(stage.image, { ...options, ...masksOf(stage.marks) }));
  }
}
