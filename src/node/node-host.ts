// Gives a run what this machine has: threads, a queue, SQLite and `highs`.
import { InputError } from '../common/index.js';
import type { EvaluatedRun } from '../evaluate/index.js';
import { runPlan, type Host, type RunControl, type Shown } from '../run/index.js';
import { pluginsOf, type Plan } from '../study/index.js';
import { highs } from './optimize/highs-thread.js';
import { SqliteRecorder, type Waiting } from './store/index.js';
import { LocalExecutor } from './threads/local-executor.js';

export interface HostOptions {
  /** How many threads compute. Default: chosen by the size of the study. The numbers are the same for any. */
  readonly workers?: number;
  /** A Redis URL: `tailwalk worker` processes compute instead. */
  readonly queue?: string;
  /** The SQLite file in which to keep the run. Default: nothing is stored, reused or resumed. */
  readonly db?: string;
  /** Compute everything, whatever the database holds. */
  readonly fresh?: boolean;
}

const MOST_WORKERS = 256;

export function checkHostOptions({ workers, queue }: HostOptions, plan?: Plan): void {
  const local = plan?.strategies.find((strategy) => pluginsOf(strategy).some(({ source }) => source.kind === 'object'));
  if (local && queue !== undefined) {
    const part = local.plugin?.source.kind === 'object' ? '' : local.estimator ? "'s estimator" : "'s measure";
    throw new InputError(
      'BAD_OPTIONS',
      `"${local.name}"${part} is given as an object, and code is never sent through a queue. Give it by path.`,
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

/** A host with no queue. */
export function nodeHost({ workers, db, ...storing }: Omit<HostOptions, 'queue'> & Waiting): Host {
  checkHostOptions({ workers });
  return {
    highs,
    executorFor: (workload, assets) => new LocalExecutor(workload, assets, workers),
    record: db === undefined ? undefined : (outline) => SqliteRecorder.begin(db, outline, storing),
  };
}

/** BullMQ is loaded only for a queue. */
export async function runOnNode(plan: Plan, options: HostOptions & RunControl, shown?: Shown): Promise<EvaluatedRun> {
  checkHostOptions(options, plan);
  const notify = (message: string) => options.onEvent?.({ type: 'notice', message });
  if (options.queue === undefined) return runPlan(plan, nodeHost({ ...options, notify }), options, shown);
  const queue = await (await import('./queue/index.js')).QueueExecutor.connect(options.queue, notify);
  return runPlan(plan, { ...nodeHost({ ...options, notify, workers: 1 }), queue }, options, shown).finally(() =>
    queue.close(),
  );
}
