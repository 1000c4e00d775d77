// The photo with its two edges and the brush.

import type { Axis } from "../src/index.js";
import { run, schedule } from "./client.js";
import { chosen, element, follow, savePng, show } from "./dom.js";
import type { Opened, Point, Shape, Size, Stroke } from "./protocol.js";
import { drawStroke } from "./strokes.js";

const AXES = ["width", "height"] as const;
const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -10,
  ArrowUp: -10,
  ArrowRight: 10,
  ArrowDown: 10,
  Home: -Infinity,
  End: Infinity,
};

const room = element("room", HTMLElement);
const frame = element("frame", HTMLElement);
const picture = element("carved", HTMLCanvasElement);
const marks = element("marks", HTMLCanvasElement);
const cursor = element("cursor", HTMLElement);
const brushSize = element("brush-size", HTMLInputElement);
const cutOut = element("cut-out", HTMLButtonElement);
const edges = { width: element("width-edge", HTMLElement), height: element("height-edge", HTMLElement) };

let opened: Opened;
/** The shape that was asked for last, and the one on the screen, which may lag behind it. */
let wanted: Shape;
let shown: Shape;
/** Strokes on the screen that the worker has not drawn yet. */
const unsent = new Set<Stroke>();

export function showPhoto(photo: Opened): void {
  opened = photo;
  wanted = { ...photo.copy, dragged: "width" };
  schedule(refresh);
}

function place(box: HTMLElement, size: Size): void {
  for (const axis of AXES) box.style[axis] = `${(100 * size[axis]) / opened.most[axis]}%`;
}

async function refresh(): Promise<void> {
  const shape = wanted;
  const carved = await run("carve", shape);
  shown = shape;
  show(picture, carved.image);
  show(marks, carved.marks);
  for (const stroke of unsent) drawStroke(marks.getContext("2d")!, stroke);
  cutOut.disabled = !carved.hasRemoveMarks;

  room.style.setProperty("--aspect", String(opened.most.width / opened.most.height));
  place(element("original", HTMLElement), opened.copy);
  place(frame, shape);
  room.hidden = false;
  element("carved-size", HTMLOutputElement).value = `${shape.width} × ${shape.height}`;
  for (const axis of AXES) {
    const values = { min: opened.least, max: opened.most, now: shape };
    for (const [name, size] of Object.entries(values)) edges[axis].setAttribute(`aria-value${name}`, `${size[axis]}`);
  }
  schedule(prepare);
}

function prepare(): Promise<void> {
  return run("prepare", wanted);
}

function setLength(axis: Axis, length: number): void {
  const limited = Math.max(opened.least[axis], Math.min(opened.most[axis], Math.round(length)));
  wanted = { ...wanted, [axis]: limited, dragged: axis };
  schedule(refresh);
}

/** The picture's pixels in each pixel of the screen. */
function density(): number {
  return opened.most.width / room.getBoundingClientRect().width;
}

function pointAt({ clientX, clientY }: PointerEvent): Point {
  const { left, top } = frame.getBoundingClientRect();
  return [(clientX - left) * density(), (clientY - top) * density()];
}

for (const [index, axis] of AXES.entries()) {
  edges[axis].addEventListener("pointerdown", (start) => {
    const offset = wanted[axis] - pointAt(start)[index]!;
    follow(start, (event) => setLength(axis, pointAt(event)[index]! + offset));
  });
  edges[axis].addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    setLength(axis, wanted[axis] + (event.shiftKey ? step / 10 : step));
  });
}

marks.addEventListener("pointerdown", (start) => {
  if (start.button !== 0) return;
  const [photo, shape, brush] = [opened, shown, chosen("brush") as Stroke["brush"]];
  const stroke: Stroke = { brush, diameter: brushSize.valueAsNumber * density(), points: [] };
  const extend = (event: PointerEvent): void => {
    stroke.points.push(pointAt(event));
    drawStroke(marks.getContext("2d")!, { ...stroke, points: stroke.points.slice(-2) });
  };
  const send = async (): Promise<void> => {
    unsent.delete(stroke);
    if (photo === opened) await run("paint", shape, stroke);
    schedule(refresh);
  };
  unsent.add(stroke);
  extend(start);
  follow(start, extend, () => schedule(send));
});
marks.addEventListener("pointermove", ({ offsetX, offsetY }) => {
  Object.assign(cursor.style, { left: `${offsetX}px`, top: `${offsetY}px`, width: `${brushSize.value}px` });
  cursor.hidden = false;
});
marks.addEventListener("pointerleave", () => (cursor.hidden = true));

cutOut.addEventListener("click", () =>
  schedule(async () => {
    wanted = await run("shapeWithoutMarked", wanted);
    schedule(refresh);
  }),
);
element("start-over", HTMLButtonElement).addEventListener("click", () =>
  schedule(async () => {
    await run("clearMarks");
    showPhoto(opened);
  }),
);
element("save-carved", HTMLButtonElement).addEventListener("click", () => savePng(picture, "carved.png"));
