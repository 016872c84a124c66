// SQLite would wait for a lock on one of Node's four threads for files, and so starve the connection that holds it.
import { setTimeout as sleep } from 'node:timers/promises';
import { TailwalkError } from '../../common/index.js';

export interface Waiting {
  /** Told of a wait for a lock. */
  readonly notify?: (message: string) => void;
  /** Ends such a wait. */
  readonly signal?: AbortSignal;
}

const LONGEST_PAUSE_MS = 50;
/** Runs that share a database take turns within this. Even a stopped run waits so long, to keep its last results. */
const ORDINARY_MS = 1000;
const PATIENCE_MS = 120_000;

export const isBusy = (error: unknown): boolean => error instanceof TailwalkError && error.code === 'DATABASE_BUSY';

/** Repeats `attempt` while `file` is locked. It counts its own pauses, so a busy process or a laptop's sleep costs no patience. */
export async function whenFree<Result>(
  file: string,
  { notify, signal }: Waiting,
  attempt: () => Promise<Result>,
): Promise<Result> {
  let hasTold = false;
  for (let waited = 0; ;) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || waited >= PATIENCE_MS) throw error;
    }
    if (waited >= ORDINARY_MS) {
      signal?.throwIfAborted();
      if (!hasTold) notify?.(`Waiting up to two minutes for ${file}, which another program or run has locked.`);
      hasTold = true;
    }
    const pause = Math.min(1 + waited, LONGEST_PAUSE_MS);
    await sleep(pause);
    waited += pause;
  }
}
