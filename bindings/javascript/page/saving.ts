// Saving at full size. It has a worker of its own, because ending a worker is the only way to cancel its call or
// to give its memory back.

import { Client } from "./client.js";
import { element } from "./dom.js";
import { type Photo, sizeBy, spelled } from "./job.js";
import { messageOf, noticeOf } from "./messages.js";
import type { FileType } from "./protocol.js";
import type { Previewed } from "./session.js";

const GIGABYTE = 2 ** 30;
/** The copies of a pixel in the browser and in the library, and with seams also the search's planes. */
const BYTES_PER_PIXEL = { photo: 20, seams: 16, result: 16 };

const dialog = element("saving", HTMLDialogElement);
const text = element("saving-text", HTMLElement);
const progress = element("saving-progress", HTMLProgressElement);
const smaller = element("save-smaller", HTMLButtonElement);
const anyway = element("save-anyway", HTMLButtonElement);
const close = element("saving-close", HTMLButtonElement);

/** Half the device's memory, taken as 4 GB where the browser does not tell, and at most what WebAssembly has. */
function usableBytes(): number {
  const { deviceMemory = 4 } = navigator as { deviceMemory?: number };
  return Math.min(deviceMemory / 2, 4) * GIGABYTE;
}

function neededBytes({ job, geometry: { size }, cutOuts }: Previewed): number {
  const hasSeams = cutOuts.directions.length > 0 || (job.method === "carve" && job.target);
  const perPhotoPixel = BYTES_PER_PIXEL.photo + (hasSeams ? BYTES_PER_PIXEL.seams : 0);
  return job.photo.width * job.photo.height * perPhotoPixel + size.width * size.height * BYTES_PER_PIXEL.result;
}

export function download(file: Blob, photo: Photo, sizeName: string): void {
  const stem = photo.file ? photo.name.replace(/\.[^.]*$/, "") : "sample";
  const name = `${stem}-${sizeName}.${file.type === "image/jpeg" ? "jpg" : "png"}`;
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  // Browsers read the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function showDialog(message: string, state: "asking" | "working" | "done"): void {
  text.textContent = message;
  smaller.hidden = anyway.hidden = state !== "asking";
  progress.hidden = state !== "working";
  progress.removeAttribute("value");
  close.textContent = state === "done" ? "Close" : "Cancel";
  if (!dialog.open) dialog.showModal();
}

/** The factor to reduce the job by, so that it fits in memory. It asks first, and gives 0 for Cancel. */
async function chooseReduction(previewed: Previewed, cancelled: Promise<unknown>): Promise<number> {
  const [needed, { size }] = [neededBytes(previewed), previewed.geometry];
  const fitting = Math.sqrt(usableBytes() / needed);
  if (fitting >= 1) return 1;
  smaller.textContent = `Save at ${spelled(sizeBy((axis) => size[axis] * fitting))}`;
  const need = `Saving at ${spelled(size)} needs about ${(needed / GIGABYTE).toPrecision(2)} GB of memory`;
  showDialog(`${need}, which is probably too much for this browser.`, "asking");
  return new Promise((resolve) => {
    smaller.onclick = () => resolve(fitting);
    anyway.onclick = () => resolve(1);
    void cancelled.then(() => resolve(0));
  });
}

export async function saveJob(previewed: Previewed, type: FileType): Promise<void> {
  const { job, cutOuts, geometry, hasRed } = previewed;
  const cancelled = new Promise((resolve) => (close.onclick = dialog.oncancel = resolve));
  const reduction = await chooseReduction(previewed, cancelled);
  if (!reduction) return;
  const size = sizeBy((axis) => geometry.size[axis] * reduction);
  showDialog(`Saving at ${spelled(size)}…`, "working");
  const worker = new Client((done) => (progress.value = done));
  try {
    const saving = worker.call("save", { job, cutOuts, type, reduction });
    const saved = await Promise.race([saving, cancelled.then(() => undefined)]);
    if (!saved) return;
    download(saved.file, job.photo, `${size.width}x${size.height}`);
    const notice = `${noticeOf(saved.report)} ${hasRed ? "What is painted red is not cut out yet." : ""}`.trim();
    if (notice) showDialog(`Saved. ${notice}`, "done");
    else dialog.close();
  } catch (error) {
    dialog.close();
    throw new Error(`${job.photo.name} could not be saved: ${messageOf(error)}`);
  } finally {
    worker.stop();
  }
}

close.addEventListener("click", () => dialog.close());
