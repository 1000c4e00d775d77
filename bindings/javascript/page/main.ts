// Opening photos, and switching between the two views.

import * as carveView from "./carve-view.js";
import { problem, run, schedule } from "./client.js";
import * as compareView from "./compare-view.js";
import { chosen, element } from "./dom.js";

function open(file?: File): void {
  schedule(async () => {
    const name = file?.name ?? "A drawn sample";
    const opened = await run("open", file).catch((error: Error) => {
      throw new Error(`${name} could not be opened: ${error.message}`);
    });
    const { photo, copy } = opened;
    const reduced = copy.width < photo.width || copy.height < photo.height;
    const note = reduced ? `, carved as a copy of ${copy.width} × ${copy.height}` : "";
    element("photo", HTMLElement).textContent = `${name}: ${photo.width} × ${photo.height}${note}`;
    problem.textContent = "";
    carveView.showPhoto(opened);
    compareView.showPhoto(opened);
  });
}

function openFirst(files?: FileList | null): void {
  if (files?.[0]) open(files[0]);
}

function showChosenView(): void {
  for (const view of document.querySelectorAll("main")) view.hidden = view.id !== chosen("view");
  compareView.update();
}

const picker = element("file", HTMLInputElement);
element("open", HTMLButtonElement).addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  openFirst(picker.files);
  // Choosing the same file again would otherwise be no change.
  picker.value = "";
});
addEventListener("paste", (event) => openFirst(event.clipboardData?.files));
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  openFirst(event.dataTransfer?.files);
});
for (const tab of document.getElementsByName("view")) tab.addEventListener("change", showChosenView);

open();
// A browser may restore the chosen view on reloading.
showChosenView();
