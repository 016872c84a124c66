// The thread on which a user's plugin runs, one job at a time.
import { setImmediate as breathe } from 'node:timers/promises';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Dataset } from '../../data/index.js';
import { answer } from '../plugins/answers.js';
import { pinnedModules } from '../plugins/modules.js';
import { pack, unpack, type Done, type Job } from './process-protocol.js';
import { LOADING, type Pulse } from './pulse.js';
import work from './thread.js';

const port = parentPort as MessagePort;
const pulse = workerData as Pulse;
let dataset: Dataset;
let untouched: readonly unknown[] | undefined;

/** What a plugin may leave behind that a new copy of its files would not undo. */
const traces = (): unknown[] => [
  Reflect.ownKeys(globalThis).length,
  Math.random,
  JSON.stringify(process.env),
  pinnedModules.size,
  process.getActiveResourcesInfo().filter((resource) => resource !== 'MessagePort').length,
];

async function replyTo(job: Job): Promise<unknown> {
  if ('task' in job) return work({ task: job.task, dataset: (dataset = job.dataset ?? dataset), pulse });
  Atomics.store(pulse, 0, LOADING);
  // The port must not keep the thread busy, or an answer could not tell that nothing is left to wait for.
  port.unref();
  return answer(job.question).finally(() => port.ref());
}

port.on('message', async (job: Uint8Array) => {
  await breathe();
  const before = (untouched ??= traces());
  const reply = pack(await replyTo(unpack(job) as Job));
  // A rejection that nothing handles comes to light here, and counts against this job.
  await breathe();
  port.postMessage({ reply, isSpoilt: traces().some((trace, i) => trace !== before[i]) } satisfies Done);
});
