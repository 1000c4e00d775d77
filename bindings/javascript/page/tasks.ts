// The user's actions run in the order in which they were made, each on the job that the last one left. Pictures
// are drawn only when no action is waiting, so a drag skips the frames that it has no time for.

import { Client } from "./client.js";
import { element } from "./dom.js";
import { clearProblem, showProblem } from "./messages.js";

type Task = () => void | Promise<void>;

const progress = element("progress", HTMLProgressElement);
const waiting: Task[] = [];
const painters: (() => Task | undefined)[] = [];

/** It holds the open photo. Only tasks may call it, as they take turns. */
export const worker = new Client((done) => (progress.value = done));

/** Queues what the user asked for. The last problem no longer applies then. */
export function act(action: Task): void {
  inTurn(clearProblem);
  inTurn(action);
}

/** Queues work that the user did not ask for. */
export function inTurn(task: Task): void {
  waiting.push(task);
  if (document.body.getAttribute("aria-busy") !== "true") void runAll();
}

/** After any task, `painter` may return one that brings a view up to date. */
export function keepPainted(painter: () => Task | undefined): void {
  painters.push(painter);
}

function nextTask(): Task | undefined {
  return waiting.shift() ?? painters.map((painter) => painter()).find(Boolean);
}

async function runAll(): Promise<void> {
  document.body.setAttribute("aria-busy", "true");
  for (let task = nextTask(); task; task = nextTask()) {
    progress.removeAttribute("value");
    try {
      await task();
    } catch (error) {
      showProblem(error);
    }
  }
  document.body.setAttribute("aria-busy", "false");
}
