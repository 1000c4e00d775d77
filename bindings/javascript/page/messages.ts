// Problems and notices. They lie over the page, so that they are always in sight and move nothing.

import { element } from "./dom.js";
import type { Report } from "./protocol.js";

/** Keeping proportions within this much is as good as keeping them. */
const NOTICEABLE_SQUEEZE = 0.1;

const problem = element("problem", HTMLElement);
const problemText = element("problem-text", HTMLElement);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function showProblem(error: unknown): void {
  problemText.textContent = messageOf(error);
  problem.hidden = false;
}

export function clearProblem(): void {
  problem.hidden = true;
  problemText.textContent = "";
}

function percent(share: number): string {
  return share < 0.01 ? "Under 1%" : `${Math.round(100 * Math.min(1, share))}%`;
}

/** Empty if the marks were obeyed. */
export function noticeOf({ protectedLost, protectedSqueezed, markedLeft }: Report): string {
  const notices = [];
  if (protectedLost > 0) {
    notices.push(`${percent(protectedLost)} of the green could not be kept as it is.`);
  } else if (protectedSqueezed > NOTICEABLE_SQUEEZE) {
    notices.push(`The green does not fit, and was made ${percent(protectedSqueezed)} smaller.`);
  }
  if (markedLeft > 0) notices.push(`${percent(markedLeft)} of the red could not be cut out.`);
  return notices.join(" ");
}

element("dismiss", HTMLButtonElement).addEventListener("click", clearProblem);
