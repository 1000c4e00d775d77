// The page previews a stroke, and the worker keeps it; both draw it with this.

import type { Stroke } from "./protocol.js";

const COLOURS = { protect: "#20e070", remove: "#ff3048", unmark: "#000" };

export function drawStroke(
  pen: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
  { brush, diameter, points }: Stroke,
): void {
  pen.globalCompositeOperation = brush === "unmark" ? "destination-out" : "source-over";
  pen.strokeStyle = pen.fillStyle = COLOURS[brush];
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
