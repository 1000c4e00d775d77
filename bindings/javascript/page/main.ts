// Opening photos, and switching between the two views.

import "./brush.js";
import * as compareView from "./compare-view.js";
import "./controls.js";
import { chosen, element } from "./dom.js";
import "./edges.js";
import { spelled } from "./job.js";
import { messageOf } from "./messages.js";
import * as picture from "./picture.js";
import { Session, session, setSession } from "./session.js";
import { act, worker } from "./tasks.js";

const status = element("photo", HTMLElement);

function open(chosenFile?: File): void {
  act(async () => {
    const [name, before] = [chosenFile?.name ?? "A drawn sample", session];
    status.textContent = `Opening ${name}…`;
    setSession(undefined);
    picture.clear();
    compareView.clear();
    try {
      // Saving reads the photo again, and a file on the disk may have changed by then.
      const file = chosenFile && new Blob([await chosenFile.arrayBuffer()], { type: chosenFile.type });
      const photo = { name, file, ...(await worker.call("open", file)) };
      setSession(new Session(photo));
      compareView.fitControls(photo);
    } catch (error) {
      setSession(before);
      throw new Error(`${name} could not be opened: ${messageOf(error)}`);
    } finally {
      status.textContent = session ? `${session.photo.name}: ${spelled(session.photo)}` : "";
    }
  });
}

function openFirst(files?: FileList | null): void {
  if (files?.[0]) open(files[0]);
}

function showChosenView(): void {
  for (const view of document.querySelectorAll("main")) view.hidden = view.id !== chosen("view");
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
for (const tab of document.getElementsByName("view")) {
  tab.addEventListener("change", () => {
    showChosenView();
    compareView.update();
  });
}

// A browser may restore the chosen view on reloading.
showChosenView();
open();
