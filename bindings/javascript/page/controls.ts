// The buttons and fields of the reshaping view. They change the job, and show the one that is on the screen.

import { element, radios } from "./dom.js";
import type { History } from "./history.js";
import { AXES, changed, edited, type Job, type Target } from "./job.js";
import { onShown } from "./picture.js";
import type { FileType } from "./protocol.js";
import { saveJob } from "./saving.js";
import { actOnPhoto, changeJob } from "./session.js";

const fields = { width: element("width", HTMLInputElement), height: element("height", HTMLInputElement) };
const keepSize = element("keep-size", HTMLInputElement);
const fileType = element("file-type", HTMLSelectElement);
/** The fields that are being typed in, which a new picture must not overwrite. */
const unfinished = new Set<HTMLInputElement>();

function button(id: string, click: () => void): HTMLButtonElement {
  const found = element(id, HTMLButtonElement);
  found.addEventListener("click", click);
  return found;
}

function withTarget(job: Job, target?: Target): Job {
  return changed(job, { target, dragged: undefined });
}

function showHistory({ canUndo, canRedo }: History<Job>): void {
  buttons.undo.disabled = !canUndo;
  buttons.redo.disabled = !canRedo;
}

function travel(way: "undo" | "redo"): void {
  actOnPhoto(({ history }) => {
    history[way]();
    showHistory(history);
  });
}

/** Undefined for the photo's own shape. */
function shapeOf({ value }: HTMLInputElement): number | undefined {
  const [width, height] = value.split(":").map(Number);
  return height && width! / height;
}

for (const radio of radios("method")) {
  radio.addEventListener("change", () => changeJob((job) => changed(job, { method: radio.value as Job["method"] })));
}

for (const radio of radios("shape")) {
  const shape = shapeOf(radio);
  radio.addEventListener("change", () => changeJob((job) => withTarget(job, shape ? { shape } : undefined)));
}

for (const axis of AXES) {
  const field = fields[axis];
  field.addEventListener("input", () => unfinished.add(field));
  field.addEventListener("change", () => {
    const [length, isValid] = [field.valueAsNumber, field.checkValidity()];
    unfinished.delete(field);
    changeJob(async (job, session) => {
      const { size } = (await session.preview()).geometry;
      field.valueAsNumber = isValid ? length : size[axis];
      if (!isValid) throw new Error(`The ${axis} must be a whole number from ${field.min} to ${field.max}.`);
      return withTarget(job, { size: { ...size, [axis]: length } });
    });
  });
}

keepSize.addEventListener("change", () => {
  const keepsSize = keepSize.checked;
  changeJob((job) => changed(job, { keepsSize }));
});

const cutOut = button("cut-out", () =>
  changeJob(async (_, session) => {
    const { job, hasRed } = await session.preview();
    return hasRed ? edited(job) : job;
  }),
);
const startOver = button("start-over", () => changeJob((job) => withTarget({ ...job, edits: [] })));
const buttons = { undo: button("undo", () => travel("undo")), redo: button("redo", () => travel("redo")) };
button("save", () => {
  const type = fileType.value as FileType;
  actOnPhoto(async (session) => saveJob(await session.preview(), type));
});

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const isInSight = !element("reshape", HTMLElement).hidden && !document.querySelector("dialog[open]");
  const isTyping = unfinished.has(event.target as HTMLInputElement);
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || !isInSight || isTyping) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "redo" : "undo");
});

onShown(({ job, geometry, hasRed }, { history }) => {
  const { target } = job;
  for (const radio of radios("method")) radio.checked = radio.value === job.method;
  for (const radio of radios("shape")) {
    radio.checked = target ? "shape" in target && target.shape === shapeOf(radio) : !shapeOf(radio);
  }
  for (const axis of AXES) if (!unfinished.has(fields[axis])) fields[axis].valueAsNumber = geometry.size[axis];
  keepSize.checked = job.keepsSize;
  cutOut.disabled = !hasRed;
  startOver.disabled = !target && job.edits.length === 0;
  showHistory(history);
});
