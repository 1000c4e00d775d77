// The open photo's jobs, and the preview of the latest. Only tasks may change or work out either.

import { History } from "./history.js";
import { type Job, newJob, type Photo } from "./job.js";
import { messageOf } from "./messages.js";
import type { Preview } from "./protocol.js";
import { act, worker } from "./tasks.js";

export interface Previewed extends Preview {
  job: Job;
}

export class Session {
  readonly history: History<Job>;
  #latest?: Previewed;

  constructor(readonly photo: Photo) {
    this.history = new History(newJob(photo));
  }

  /** The preview of the present job. A job that cannot be done is undone. */
  async preview(): Promise<Previewed> {
    const asked = this.history.present;
    if (this.#latest?.job === asked) return this.#latest;
    const preview = await worker.call("preview", asked).catch((error: unknown) => {
      this.history.discard();
      throw new Error(`That could not be done: ${messageOf(error)}`);
    });
    this.history.amend({ ...asked, plan: preview.plan });
    return (this.#latest = { ...preview, job: this.history.present });
  }
}

/** There is none while a photo is being opened. */
export let session: Session | undefined;

export function setSession(next?: Session): void {
  session = next;
}

/** Queues an action on the photo that is open when its turn comes. */
export function actOnPhoto(action: (session: Session) => void | Promise<void>): void {
  act(() => session && action(session));
}

/** Queues a change of the job. The changes of one `gesture` are undone together. */
export function changeJob(change: (job: Job, session: Session) => Job | Promise<Job>, gesture?: symbol): void {
  actOnPhoto(async (session) => {
    const next = await change(session.history.present, session);
    if (next !== session.history.present) session.history.push(next, gesture);
  });
}
