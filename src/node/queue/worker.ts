import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker, type Job } from 'bullmq';
import { LRUCache } from 'lru-cache';
import { InputError, messageOf, TailwalkError } from '../../common/index.js';
import { datasetOf, type Dataset, type History } from '../../data/index.js';
import { BUILT_IN, type PluginSource } from '../../study/index.js';
import { fingerprint } from '../files/package.js';
import { loadPluginFile } from '../threads/plugin-file.js';
import { ThreadExecutor } from '../threads/thread-executor.js';
import { keepInTouch, NOTICE_AFTER, PATIENCE, TICK_MS } from './keep-in-touch.js';
import {
  KEY_SECONDS,
  keys,
  pack,
  QUEUE_NAME,
  unpack,
  type JobData,
  type QueuedTask,
  type QueueReply,
  type Refusal,
  type WorkerAnswer,
} from './protocol.js';
import { explain, isReply } from './redis-errors.js';
import { connectRedis } from './redis.js';
import { leaveRoll, signRoll } from './roll.js';

/** Tasks run on threads, so this one is always free to renew its locks, and a dead worker is found within seconds. */
const LOCKS = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 2 };
/** For how many ticks a worker that was stopped waits for Redis. */
const PATIENCE_WHEN_STOPPED = 5;
/** Refusing is quicker than working, so without this an unfit worker would take every job from the fit ones. */
const REST_AFTER_REFUSAL_MS = 50;

interface WorkerOptions {
  readonly url: string;
  readonly threads: number;
  /** The only plugins, besides the built-in ones, that it will run. */
  readonly pluginFiles: readonly string[];
  notify(message: string): void;
}

/** Takes tasks from the queue until it is closed. */
export async function startWorker({
  url,
  threads,
  pluginFiles,
  notify,
}: WorkerOptions): Promise<{ close(): Promise<void> }> {
  const plugins: PluginSource[] = [];
  for (const path of pluginFiles) plugins.push((await loadPluginFile(path)).source);
  const server = await connectRedis(url);
  const { client, address } = server;
  const id = randomUUID();
  const executor = new ThreadExecutor(threads);
  executor.warmUp();
  const datasets = new LRUCache<string, Dataset>({
    max: 2,
    ignoreFetchAbort: true,
    async fetchMethod(hash) {
      const bytes = await client.getBuffer(keys.data(hash));
      return bytes ? verified(unpack<History>(bytes), hash) : undefined;
    },
  });

  const told = new LRUCache<string, true>({ max: 100, ttl: 60_000 });
  function notifyOnce(message: string): void {
    if (!told.has(message)) notify(message);
    told.set(message, true);
  }

  function refusalFor(error: unknown): Refusal {
    const { message } = isReply(error) ? explain(error, address) : { message: messageOf(error) };
    notifyOnce(`Refused a job: ${message}`);
    return { worker: id, refusal: `The worker on ${hostname()} refused a job: ${message}` };
  }

  /** A strategy's own failure is part of its segment. Whatever is thrown says only that this worker cannot do the job. */
  async function answer(data: JobData): Promise<WorkerAnswer | undefined> {
    try {
      if (!(await client.exists(keys.coordinator(data.coordinator)))) return undefined;
      const plugin = pluginFor(data.plugin, data, plugins);
      const estimator = data.estimator && pluginFor(data.estimator, data, plugins);
      const dataset = await datasets.fetch(data.dataHash);
      if (!dataset) throw new TailwalkError('BAD_DATA', 'its data are gone from Redis. See that Redis evicts no keys.');
      const order = unpack<QueuedTask>(Buffer.from(data.order, 'base64'));
      const measures = data.measures?.map((one, i) => ({
        ...order.measures[i],
        source: pluginFor(one, data, plugins),
      }));
      return { segment: await executor.run({ ...order, plugin, estimator, measures }, dataset) };
    } catch (error) {
      return refusalFor(error);
    }
  }

  async function deliver({ id: job = '', data }: Job<JobData>, answer: WorkerAnswer): Promise<void> {
    const [list, bytes] = [keys.replies(data.coordinator), pack({ job, ...answer } satisfies QueueReply)];
    for (let ticks = 0; ; ticks++) {
      try {
        return void (await client.multi().rpush(list, bytes).expire(list, KEY_SECONDS).exec());
      } catch (error) {
        if (ticks === PATIENCE) throw error;
        await sleep(TICK_MS, undefined, { ref: false });
      }
    }
  }

  async function work(job: Job<JobData>): Promise<void> {
    const given = await answer(job.data);
    if (!given) return;
    // Redis may have room for the reason where it has none for the result.
    if ('segment' in given) return deliver(job, given).catch((error: unknown) => deliver(job, refusalFor(error)));
    await deliver(job, given);
    await sleep(REST_AFTER_REFUSAL_MS);
  }

  // One job more than there are threads, so that none waits for the network.
  const worker = new Worker(QUEUE_NAME, work, { connection: client, concurrency: threads + 1, ...LOCKS });
  const tell = (trouble: Error) => notifyOnce(`${trouble.message} Trying again.`);
  worker.on('failed', (_, error) => notifyOnce(`A job failed: ${messageOf(error)}`));
  worker.on('error', (error) => {
    if (isReply(error)) {
      tell(explain(error, address));
      // BullMQ would ask again without a break, and never again look for the jobs of dead workers. A tick resumes it.
      void worker.pause(true);
    } else if (client.status === 'ready') notifyOnce(`Redis at ${address}: ${messageOf(error)}. Trying again.`);
  });
  let giveUp: ((trouble: Error) => void) | undefined;
  const timer = keepInTouch(
    server,
    async () => {
      await signRoll(client, id);
      if (worker.isPaused() && !giveUp) await worker.resume();
    },
    (ticks, trouble) => {
      if (giveUp && ticks >= PATIENCE_WHEN_STOPPED) giveUp(trouble);
      else if (ticks >= NOTICE_AFTER) tell(trouble);
    },
  );
  await worker.waitUntilReady();
  notify(`Ready for jobs from ${address}: tailwalk ${fingerprint()}, ${threads} at a time.`);

  return {
    async close() {
      const givenUp = new Promise<Error>((resolve) => (giveUp = resolve));
      const left = worker.close().then(() => leaveRoll(client, id).catch(() => undefined));
      const trouble = await Promise.race([givenUp, left.then(() => undefined)]);
      if (trouble) notify(`${trouble.message} Stopping without it: any jobs in hand will be done again.`);
      clearInterval(timer);
      client.disconnect();
      await executor.close();
    },
  };
}

function pluginFor(
  { name, hash }: JobData['plugin'],
  { version }: JobData,
  own: readonly PluginSource[],
): PluginSource {
  const refuse = (message: string) => new InputError('JOB_REFUSED', message);
  if (version !== fingerprint())
    throw refuse(
      `it is from tailwalk ${version}, and the worker runs version ${fingerprint()}. Install the same on both.`,
    );
  if (hash === undefined && BUILT_IN.has(name)) return { kind: 'built-in', name };
  const namesakes = own.filter((source) => source.kind === 'file' && source.name === name);
  const found = namesakes.find((source) => source.kind === 'file' && source.hash === hash);
  if (found) return found;
  throw namesakes.length > 0
    ? refuse(`the worker has another version of the plugin "${name}". Copy the file to it, and start it again.`)
    : refuse(`the worker was not given the plugin "${name}". Start it with --plugin FILE.`);
}

function verified(history: History, hash: string): Dataset {
  const dataset = datasetOf(history);
  if (dataset.hash !== hash) throw new TailwalkError('BAD_DATA', 'the data in Redis do not match their hash.');
  return dataset;
}
