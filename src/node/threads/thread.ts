// What a thread runs, in the pool or in a plugin's process.
import { Console } from 'node:console';
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { LRUCache } from 'lru-cache';
import { MachineError, TailwalkError } from '../../common/index.js';
import type { Dataset, History } from '../../data/index.js';
import { runTask, type Segment, type Task, type TaskHost } from '../../run/index.js';
import { highs } from '../optimize/highs-thread.js';
import { LOADING, pulseOf, type Pulse } from './pulse.js';

export interface ThreadJob {
  readonly task: Task;
  readonly dataset: Dataset;
  readonly pulse: Pulse;
}

/** An error loses its class between threads, so one of ours comes back as data. */
export type ThreadReply = Segment | { readonly code: string; readonly message: string };

const writeLater = process.stderr.write.bind(process.stderr);
// What a plugin prints must not mix with the JSON on standard output, nor wait for a thread that hangs.
const standardError = new Writable({
  write(chunk: Buffer, _, done) {
    try {
      writeSync(2, chunk);
    } catch (error) {
      // A full pipe will drain. One that is closed is no reason to stop.
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') writeLater(chunk);
    }
    done();
  },
});
globalThis.console = new Console(standardError);
process.stdout.write = process.stderr.write = standardError.write.bind(standardError) as typeof process.stdout.write;

/** The first copy of each history is kept, since cached windows and estimates hang on it. */
const histories = new LRUCache<string, History>({ max: 2 });

const loadFile: TaskHost['loadFile'] = async ({ path, hash }, role) => {
  const loaded = await (await import('../plugins/load.js')).loadPlugin(path, role);
  if (loaded.hash === hash) return loaded.code;
  throw new TailwalkError('PLUGIN_CHANGED', `${path} was changed while it was in use. Start again.`);
};

export default async function work({ task, dataset, pulse }: ThreadJob): Promise<ThreadReply> {
  const history = histories.get(dataset.hash) ?? dataset.history;
  histories.set(dataset.hash, history);
  Atomics.store(pulse, 0, LOADING);
  try {
    return await runTask(task, history, {
      highs,
      loadFile,
      beforeStep: (step) => Atomics.store(pulse, 0, pulseOf(step)),
    });
  } catch (error) {
    const ours = MachineError.behind(error) ?? error;
    if (ours instanceof TailwalkError) return { code: ours.code, message: ours.message };
    throw error;
  }
}
