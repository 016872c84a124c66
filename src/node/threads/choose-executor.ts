import { availableParallelism } from 'node:os';
import { InputError } from '../../common/index.js';
import { sum } from '../../math/index.js';
import type { Executor, Task } from '../../run/index.js';
import type { Plan } from '../../study/index.js';
import { LocalExecutor } from './local-executor.js';

export interface ExecutionOptions {
  /** How many threads compute. Left out: as many as pay off. The numbers are the same for any. */
  readonly workers?: number;
  /** A Redis URL: `tailwalk worker` processes compute instead. */
  readonly queue?: string;
}

/** The work still to do: for each strategy a task, with the periods left in all its walks, one for each universe. */
export type Workload = readonly { readonly task: Task; readonly periods: number; readonly walks: number }[];

const MOST_WORKERS = 256;
/** More would mostly wait for the thread that stores their results. */
const MOST_USEFUL = 16;
/** A thread takes half a second to start and warm up, so smaller studies are quicker without. */
const WORTH_THREADS = 2e7;
const WORTH_THREADS_MS = 3000;
/** Before this much work the pace says little, since the code is still being compiled. */
const WARM_MS = 1200;

export function checkExecution({ workers, queue }: ExecutionOptions, plan?: Plan): void {
  const local = plan?.strategies.find(({ plugin }) => plugin?.source.kind === 'object');
  if (local && queue !== undefined) {
    throw new InputError(
      'BAD_OPTIONS',
      `"${local.name}" is given as an object, and code never travels on a queue. Give it by path.`,
    );
  }
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS)) {
    throw new InputError('BAD_OPTIONS', `workers is ${workers}, but must be a whole number from 1 to ${MOST_WORKERS}.`);
  }
  if (workers !== undefined && queue !== undefined) {
    throw new InputError(
      'BAD_OPTIONS',
      'With a queue nothing is computed here. Give --workers to "tailwalk worker" instead.',
    );
  }
}

/** BullMQ is loaded here and nowhere earlier. */
export const connectQueue = async (url: string, notify: (message: string) => void): Promise<Executor> =>
  (await import('../queue/queue-executor.js')).QueueExecutor.connect(url, notify);

/** Without `workers`, a study that looks small starts on this thread, and moves to others if it turns out not to be. */
export function localExecutor(workload: Workload, assets: number, workers?: number): LocalExecutor {
  const walks = sum(workload.map((work) => work.walks));
  const threads = workers ?? Math.max(1, Math.min(availableParallelism(), walks, MOST_USEFUL));
  const isLarge = workers !== undefined || sum(workload.map((work) => sizeOf(work, assets))) >= WORTH_THREADS;
  const all = sum(workload.map((work) => work.periods));
  const paysOff = (ms: number, done: number) =>
    isLarge || (ms > WARM_MS && (ms * (all - done)) / done > WORTH_THREADS_MS);
  return new LocalExecutor(threads, paysOff);
}

/** Roughly, the returns that its windows hold. A plugin file needs a thread anyway. */
function sizeOf({ task: { plugin, settings }, periods }: Workload[number], assets: number): number {
  const { every = 1 } = settings.rebalance;
  const decisions = periods / (typeof every === 'number' ? every : 4);
  return plugin.kind === 'file' ? WORTH_THREADS : decisions * settings.window.length * assets;
}
