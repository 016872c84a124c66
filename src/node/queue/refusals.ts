import { InputError } from '../../common/index.js';
import type { Refusal } from './protocol.js';

/** Once all workers have refused a task, a fit one has this long to start. */
const GRACE_MS = 10_000;
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;

/** The refusals that one task has met. */
export class Refusals {
  readonly #refusers = new Set<Refusal['worker']>();
  #pause = FIRST_PAUSE_MS;
  #hopelessSince?: number;

  /** Gives the milliseconds to wait before the task is offered again, or throws if no worker on the `roll` will take it. */
  add({ worker, refusal }: Refusal, roll: readonly string[] | undefined): number {
    this.#pause = this.#refusers.has(worker) ? Math.min(2 * this.#pause, LONGEST_PAUSE_MS) : FIRST_PAUSE_MS;
    this.#refusers.add(worker);
    const now = performance.now();
    const isHopeless = roll?.every((id) => this.#refusers.has(id));
    this.#hopelessSince = isHopeless ? (this.#hopelessSince ?? now) : undefined;
    if (now - (this.#hopelessSince ?? now) < GRACE_MS) return this.#pause;
    throw new InputError('JOB_REFUSED', `${refusal} No other worker takes the job. The same command resumes.`);
  }
}
