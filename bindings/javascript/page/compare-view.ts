// C3C beside the browser's own scaling.

import { run, schedule } from "./client.js";
import { element, savePng, show } from "./dom.js";
import type { Opened } from "./protocol.js";

const SIDES = ["c3c", "browser"] as const;
const [FIRST_SIDE, WIDEST] = [560, 2000];

const view = element("compare", HTMLElement);
const width = element("reduced-width", HTMLInputElement);
const sharpness = element("sharpness", HTMLInputElement);
const quality = element("quality", HTMLSelectElement);
const magnify = element("magnify", HTMLSelectElement);
const canvases = { c3c: element("c3c", HTMLCanvasElement), browser: element("browser", HTMLCanvasElement) };

export function showPhoto({ photo }: Opened): void {
  const share = Math.min(1 / 2, FIRST_SIDE / Math.max(photo.width, photo.height));
  width.max = String(Math.min(WIDEST, photo.width));
  width.valueAsNumber = Math.ceil(photo.width * share);
  update();
}

export function update(): void {
  schedule(refresh);
}

async function refresh(): Promise<void> {
  if (view.hidden) return;
  const comparison = await run("compare", {
    width: width.valueAsNumber,
    sharpness: sharpness.valueAsNumber,
    quality: quality.value as ImageSmoothingQuality,
  });
  for (const side of SIDES) {
    const { image, light } = comparison[side];
    show(canvases[side], image);
    // Whole pixels of the screen for each of the image, or the browser would scale both results again.
    canvases[side].style.width = `${(image.width * Number(magnify.value)) / devicePixelRatio}px`;
    element(`${side}-light`, HTMLOutputElement).value = `${(100 * light).toFixed(1)}% of the photo's light`;
  }
  element("reduced-size", HTMLOutputElement).value = `${canvases.c3c.width} × ${canvases.c3c.height}`;
  element("sharpness-value", HTMLOutputElement).value = sharpness.valueAsNumber.toFixed(1);
}

for (const control of [width, sharpness, quality, magnify]) control.addEventListener("input", update);
addEventListener("resize", update);

const panes = [...view.querySelectorAll(".pane")];
for (const pane of panes) {
  pane.addEventListener("scroll", () => panes.find((other) => other !== pane)?.scrollTo(pane.scrollLeft, pane.scrollTop));
}
element("save-reduced", HTMLButtonElement).addEventListener("click", () => savePng(canvases.c3c, "reduced.png"));
