// Whoever works on a run holds a lock on an empty file beside the database. The system frees it when the process dies,
// and containers that share the folder all see it. Node has no file locks, so SQLite takes them.
import { chmodSync, existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { Connection } from './connection.js';

const lockFileOf = ({ file }: Connection, run: number): string => `${realpathSync(file)}-run-${run}`;

export interface RunLock {
  release(): Promise<void>;
}

/** To be called within a write transaction, so that no two processes take one run. */
export async function lockRun(database: Connection, run: number): Promise<RunLock> {
  const file = lockFileOf(database, run);
  // A process may still hold it for a database of the same name that has been deleted.
  remove(file);
  const holder = await Connection.open(file);
  const release = async () => {
    // Removed while still locked, or it might be the next holder's. Windows allows that only once it is closed.
    const isRemoved = remove(file);
    await holder.close();
    if (!isRemoved) remove(file);
  };
  try {
    await holder.script('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    await release();
    throw error;
  }
  // Whoever may read the database must be able to test the lock.
  succeeds(() => chmodSync(file, statSync(database.file).mode));
  return { release };
}

/** The runs that a living process works on. */
export async function runsInProgress(database: Connection): Promise<Set<number>> {
  const running = new Set<number>();
  for (const run of await unfinishedRuns(database)) if (await isHeld(lockFileOf(database, run))) running.add(run);
  return running;
}

/** Removes the files that killed processes left, and gives the runs in progress. Only within a write transaction. */
export async function clearDeadLocks(database: Connection): Promise<Set<number>> {
  const running = await runsInProgress(database);
  for (const run of await unfinishedRuns(database)) if (!running.has(run)) remove(lockFileOf(database, run));
  return running;
}

const unfinishedRuns = async (database: Connection): Promise<number[]> =>
  (await database.all<{ id: number }>("SELECT id FROM runs WHERE status = 'unfinished'")).map(({ id }) => id);

/** A file that is there but cannot be tested counts as held: a second run is harmless, and two writers of one are not. */
const isHeld = (file: string): Promise<boolean> => Connection.isLocked(file).catch(() => existsSync(file));

const remove = (file: string): boolean => succeeds(() => rmSync(file, { force: true }));

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
