// Shows the preview of the present job, with its marks and its notice.

import { element, show } from "./dom.js";
import { AXES, type Brush, MOST_SHARE, type Photo, type Point, type Size, spelled } from "./job.js";
import { noticeOf } from "./messages.js";
import { MARKS } from "./protocol.js";
import { type Previewed, type Session, session } from "./session.js";
import { keepPainted } from "./tasks.js";

/** A stroke as it is painted, in the pixels of the preview that it is painted on. */
export interface WetStroke {
  brush: Brush;
  diameter: number;
  points: Point[];
}

const COLOURS = { protect: [32, 224, 112, 255], remove: [255, 48, 72, 255], unmark: [0, 0, 0, 255] };

const room = element("room", HTMLElement);
const frame = element("frame", HTMLElement);
const result = element("result", HTMLCanvasElement);
const marks = element("marks", HTMLCanvasElement);
const notice = element("notice", HTMLElement);
const listeners: ((shown: Previewed, session: Session) => void)[] = [];

/** What is on the screen, which may lag behind the present job. */
export let shown: Previewed | undefined;
/** The strokes that are drawn over the marks, as they are not in the job yet. */
export const wetStrokes = new Set<WetStroke>();

export function onShown(listener: (typeof listeners)[number]): void {
  listeners.push(listener);
}

export function clear(): void {
  shown = undefined;
  room.hidden = true;
  notice.textContent = "";
}

/** Where a pointer is, as shares of the picture's sides. */
export function shareAt({ clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = frame.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

/** The photo's pixels in each pixel of the page. */
export function density(photo: Photo): number {
  return (photo.width * MOST_SHARE) / room.getBoundingClientRect().width;
}

export function drawStroke({ brush, diameter, points }: WetStroke): void {
  const pen = marks.getContext("2d")!;
  pen.globalCompositeOperation = brush === "unmark" ? "destination-out" : "source-over";
  pen.strokeStyle = pen.fillStyle = `rgb(${COLOURS[brush].slice(0, 3).join()})`;
  pen.lineWidth = diameter;
  pen.lineCap = pen.lineJoin = "round";
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
  // A path of one point draws nothing.
  pen.beginPath();
  for (const [x, y] of points.slice(0, 1)) pen.arc(x, y, diameter / 2, 0, 2 * Math.PI);
  pen.fill();
}

export function drawMarks(): void {
  if (!shown) return;
  const [overlay, values] = [new ImageData(shown.image.width, shown.image.height), shown.marks];
  const [pixels, palette] = [new Uint32Array(overlay.data.buffer), new Uint32Array(256)];
  for (const brush of ["protect", "remove"] as const) {
    new Uint8Array(palette.buffer).set(COLOURS[brush], 4 * MARKS[brush]);
  }
  for (let index = 0; index < pixels.length; index++) pixels[index] = palette[values[index]!]!;
  show(marks, overlay);
  wetStrokes.forEach(drawStroke);
}

function place(box: HTMLElement, size: Size, photo: Photo): void {
  for (const axis of AXES) box.style[axis] = `${(100 * size[axis]) / (MOST_SHARE * photo[axis])}%`;
}

async function paint(session: Session): Promise<void> {
  const { photo } = session;
  const preview = (shown = await session.preview());
  show(result, preview.image);
  drawMarks();
  room.style.setProperty("--aspect", String(photo.width / photo.height));
  place(element("original", HTMLElement), photo, photo);
  place(frame, preview.geometry.frame, photo);
  room.hidden = false;
  element("result-size", HTMLOutputElement).value = spelled(preview.geometry.size);
  notice.textContent = noticeOf(preview.report);
  for (const listener of listeners) listener(preview, session);
}

/** A job that has failed, and could not be undone, is not tried again. */
let failed: unknown;

keepPainted(() => {
  const [open, job] = [session, session?.history.present];
  if (!open || job === shown?.job || job === failed) return undefined;
  return () =>
    paint(open).catch((error: unknown) => {
      failed = job;
      clear();
      throw error;
    });
});
