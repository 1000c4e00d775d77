// C3C beside the browser's own scaling.

import { element, show } from "./dom.js";
import { encode } from "./encoding.js";
import { type Photo, sizeBy, spelled } from "./job.js";
import type { Reduction } from "./protocol.js";
import { download } from "./saving.js";
import { actOnPhoto, session } from "./session.js";
import { act, keepPainted, worker } from "./tasks.js";

const SIDES = ["c3c", "browser"] as const;
const [FIRST_SIDE, WIDEST] = [560, 2000];

const view = element("compare", HTMLElement);
const width = element("reduced-width", HTMLInputElement);
const sharpness = element("sharpness", HTMLInputElement);
const quality = element("quality", HTMLSelectElement);
const magnify = element("magnify", HTMLSelectElement);
const canvases = { c3c: element("c3c", HTMLCanvasElement), browser: element("browser", HTMLCanvasElement) };

/** The reduction that was painted last, as JSON. */
let painted: string | undefined;

function wanted(): Reduction {
  return {
    width: width.valueAsNumber,
    sharpness: sharpness.valueAsNumber,
    quality: quality.value as ImageSmoothingQuality,
  };
}

export function clear(): void {
  painted = undefined;
  for (const side of SIDES) {
    canvases[side].hidden = true;
    element(`${side}-light`, HTMLOutputElement).value = "";
  }
}

export function fitControls(photo: Photo): void {
  const share = Math.min(1 / 2, FIRST_SIDE / Math.max(photo.width, photo.height));
  width.max = String(Math.min(WIDEST, photo.width));
  width.valueAsNumber = Math.ceil(photo.width * share);
  showNumbers();
}

/** Shows the controls' values at once. The pictures follow when the worker is free. */
export function update(): void {
  showNumbers();
  act(magnifyPictures);
}

function showNumbers(): void {
  const photo = session?.photo;
  const size = photo && sizeBy((axis) => (photo[axis] * width.valueAsNumber) / photo.width);
  element("reduced-size", HTMLOutputElement).value = size ? spelled(size) : "";
  element("sharpness-value", HTMLOutputElement).value = sharpness.valueAsNumber.toFixed(1);
}

/** Whole pixels of the screen for each of the image, or the browser would scale both results again. */
function magnifyPictures(): void {
  for (const canvas of Object.values(canvases)) {
    canvas.style.width = `${(canvas.width * Number(magnify.value)) / devicePixelRatio}px`;
  }
}

async function paint(): Promise<void> {
  const reduction = wanted();
  painted = JSON.stringify(reduction);
  const comparison = await worker.call("compare", reduction);
  for (const side of SIDES) {
    const { image, light } = comparison[side];
    show(canvases[side], image);
    canvases[side].hidden = false;
    element(`${side}-light`, HTMLOutputElement).value = `${(100 * light).toFixed(1)}% of the photo's light`;
  }
  magnifyPictures();
}

keepPainted(() => (session && !view.hidden && painted !== JSON.stringify(wanted()) ? paint : undefined));
for (const control of [width, sharpness, quality, magnify]) control.addEventListener("input", update);
addEventListener("resize", magnifyPictures);

const panes = [...view.querySelectorAll(".pane")];
for (const pane of panes) {
  const other = panes.find((other) => other !== pane);
  pane.addEventListener("scroll", () => other?.scrollTo(pane.scrollLeft, pane.scrollTop));
}

element("save-reduced", HTMLButtonElement).addEventListener("click", () =>
  actOnPhoto(async ({ photo }) => {
    const { image } = (await worker.call("compare", wanted())).c3c;
    download(await encode(image, "image/png"), photo, `${image.width}x${image.height}`);
  }),
);
