// Moving the picture's right and bottom edges, by pointer and by keys.

import type { Axis } from "../src/index.js";
import { element, follow } from "./dom.js";
import { AXES, changed, geometryOf, LEAST_SHARE, MOST_SHARE, type Photo, sizeBy } from "./job.js";
import { density, onShown, shown } from "./picture.js";
import { changeJob, session } from "./session.js";
import { inTurn, worker } from "./tasks.js";

/** In hundredths of the photo's side. */
const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

const edges = { width: element("width-edge", HTMLElement), height: element("height-edge", HTMLElement) };

function limitsOf(photo: Photo, axis: Axis): [least: number, most: number] {
  return [Math.ceil(LEAST_SHARE * photo[axis]), Math.floor(MOST_SHARE * photo[axis])];
}

/** `move` gives the frame's new length, in the photo's pixels, from its present one. */
function moveEdge(axis: Axis, gesture: symbol, move: (length: number, photo: Photo) => number): void {
  changeJob(async (job, session) => {
    // In a drag the target is known already, and waiting for each preview would queue up all its frames.
    const isKnown = job.target && "size" in job.target && job.target.scale;
    const { frame, scale, size } = isKnown ? geometryOf(job, job.photo) : (await session.preview()).geometry;
    const [least, most] = limitsOf(job.photo, axis);
    const length = Math.max(least, Math.min(most, move(frame[axis], job.photo)));
    const moved = sizeBy((side) => (side === axis ? length * scale : size[side]));
    if (moved[axis] === size[axis]) return session.history.present;
    return changed(job, { target: { size: moved, scale }, dragged: axis });
  }, gesture);
}

function prepare(axis: Axis): void {
  inTurn(() => session && worker.call("prepareDrag", session.history.present, axis));
}

for (const axis of AXES) {
  const position = ({ pageX, pageY }: PointerEvent): number => (axis === "width" ? pageX : pageY);
  edges[axis].addEventListener("pointerenter", () => prepare(axis));
  edges[axis].addEventListener("pointerdown", (start) => {
    if (start.button !== 0 || !start.isPrimary || !shown) return;
    const [gesture, first, pixels] = [Symbol(), shown.geometry.frame[axis], density(shown.job.photo)];
    prepare(axis);
    follow(start, (event) => moveEdge(axis, gesture, () => first + (position(event) - position(start)) * pixels));
  });

  let keyPress = Symbol();
  edges[axis].addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (!event.repeat) keyPress = Symbol();
    prepare(axis);
    moveEdge(axis, keyPress, (length, photo) => length + step * (event.shiftKey ? 1 : Math.ceil(photo[axis] / 100)));
  });
}

onShown(({ geometry, job }) => {
  for (const axis of AXES) {
    const [min, max] = limitsOf(job.photo, axis);
    for (const [name, length] of Object.entries({ min, max, now: geometry.frame[axis] })) {
      edges[axis].setAttribute(`aria-value${name}`, String(Math.round(length * geometry.scale)));
    }
  }
});
