// Painting on the picture.

import { chosen, element, follow } from "./dom.js";
import { type Brush, DAB_CORNERS, edited, type Point } from "./job.js";
import { drawMarks, drawStroke, shareAt, shown, type WetStroke, wetStrokes } from "./picture.js";
import { changeJob } from "./session.js";
import { worker } from "./tasks.js";

/** The distance between the dabs of a stroke, in diameters. Its sides then ripple by about a hundredth of that. */
const DAB_SPACING = 1 / 6;

const marks = element("marks", HTMLCanvasElement);
const cursor = element("cursor", HTMLElement);
const brushSize = element("brush-size", HTMLInputElement);

/** In the page's pixels. The brush keeps its size on the screen, so zooming in makes it finer. */
function diameter(): number {
  return brushSize.valueAsNumber / (visualViewport?.scale ?? 1);
}

/** The corners of the stroke's dabs. */
function cornersOf({ points, diameter }: WetStroke): Point[] {
  const [centres, spacing] = [points.slice(0, 1), Math.max(0.5, DAB_SPACING * diameter)];
  for (const [x, y] of points) {
    const [lastX, lastY] = centres.at(-1)!;
    const steps = Math.hypot(x - lastX, y - lastY) / spacing;
    for (let step = 1; step <= steps; step++) {
      centres.push([lastX + ((x - lastX) * step) / steps, lastY + ((y - lastY) * step) / steps]);
    }
  }
  const angles = Array.from({ length: DAB_CORNERS }, (_, corner) => (2 * Math.PI * corner) / DAB_CORNERS);
  return [...centres, points.at(-1)!].flatMap(([x, y]) =>
    angles.map((angle): Point => [x + (diameter / 2) * Math.cos(angle), y + (diameter / 2) * Math.sin(angle)]),
  );
}

marks.addEventListener("pointerdown", (start) => {
  if (start.button !== 0 || !start.isPrimary || !shown) return;
  const { job: paintedOn, image } = shown;
  const pixels = (diameter() * image.width) / marks.getBoundingClientRect().width;
  const stroke: WetStroke = { brush: chosen("brush") as Brush, diameter: pixels, points: [] };
  const extend = (event: PointerEvent): void => {
    const [x, y] = shareAt(event);
    stroke.points.push([x * image.width, y * image.height]);
    drawStroke({ ...stroke, points: stroke.points.slice(-2) });
  };
  const end = (wasLifted: boolean): void => {
    if (!wasLifted) {
      wetStrokes.delete(stroke);
      return drawMarks();
    }
    changeJob(async (job) => {
      wetStrokes.delete(stroke);
      if (job.photo !== paintedOn.photo) return job;
      const corners = await worker.call("locate", paintedOn, cornersOf(stroke));
      return edited(job, { brush: stroke.brush, corners: Float32Array.from(corners.flat()) });
    });
  };
  wetStrokes.add(stroke);
  extend(start);
  follow(start, extend, end);
});

marks.addEventListener("pointermove", ({ offsetX, offsetY }) => {
  Object.assign(cursor.style, { left: `${offsetX}px`, top: `${offsetY}px`, width: `${diameter()}px` });
  cursor.hidden = false;
});
marks.addEventListener("pointerleave", () => (cursor.hidden = true));
