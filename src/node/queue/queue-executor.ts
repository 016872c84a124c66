import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { TailwalkError } from '../../common/index.js';
import type { Dataset } from '../../data/index.js';
import type { Executor, Segment, Task } from '../../run/index.js';
import { fingerprint } from '../files/package.js';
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
  type WorkerAnswer,
} from './protocol.js';
import { connectRedis, duplicate, NO_ANSWER, type Server } from './redis.js';
import { Refusals } from './refusals.js';
import { readRoll } from './roll.js';

/** A task that takes its worker with it this often fails its strategy. */
const MOST_LOSSES = 3;

interface Pending {
  readonly data: JobData;
  /** The ticks for which it has had neither a job nor a reply. */
  absences: number;
  /** If its job is missing, Redis is to blame and no worker. */
  isExcused: boolean;
  settle(outcome: WorkerAnswer | 'lost' | Error): void;
}

/** Its arrays are views of the whole reply, which a checkpoint would keep in memory until the strategy's next task. */
const detached = (segment: Segment): Segment =>
  segment.checkpoint ? { ...segment, checkpoint: unpack(pack(segment.checkpoint)) } : segment;

/** Runs tasks on `tailwalk worker` processes, through BullMQ. */
export class QueueExecutor implements Executor {
  readonly capacity = 256;
  readonly #id = randomUUID();
  readonly #queue: Queue<JobData>;
  readonly #inbox: Server;
  readonly #pending = new Map<string, Pending>();
  readonly #timer: NodeJS.Timeout;
  readonly #refusalsTold = new Set<string>();
  #published?: { readonly dataset: Dataset; readonly done: Promise<unknown> };
  #jobs = 0;
  /** Unknown while Redis is in trouble. */
  #roll?: readonly string[];
  /** Why replies cannot be read. */
  #deafness?: unknown;
  #isWaiting = false;
  #hasHeard = false;
  #failure?: Error;
  #closing?: Promise<void>;

  private constructor(
    private readonly server: Server,
    private readonly notify: (message: string) => void,
  ) {
    const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
    this.#queue = new Queue(QUEUE_NAME, {
      connection: server.client,
      defaultJobOptions,
      streams: { events: { maxLen: 100 } },
    });
    // The clients reconnect by themselves, and a lasting loss is found by its silence.
    this.#queue.on('error', () => undefined);
    this.#inbox = duplicate(server);
    this.#timer = keepInTouch(
      server,
      () => this.#tend(),
      (ticks, trouble) => this.#endure(ticks, trouble),
    );
    this.#listen().catch((error: Error) => this.#fail(error));
  }

  static async connect(url: string, notify: (message: string) => void): Promise<QueueExecutor> {
    return new QueueExecutor(await connectRedis(url), notify);
  }

  async run(task: Task, dataset: Dataset): Promise<Segment> {
    const refusals = new Refusals();
    for (let losses = 0; losses < MOST_LOSSES;) {
      const outcome = await this.#send(task, dataset);
      if (outcome === 'lost') losses++;
      else if ('segment' in outcome) return detached(outcome.segment);
      else {
        if (!this.#refusalsTold.has(outcome.refusal)) this.notify(`${outcome.refusal} Looking for another worker.`);
        this.#refusalsTold.add(outcome.refusal);
        await sleep(refusals.add(outcome, this.#roll));
      }
    }
    if (task.failAt) throw new TailwalkError('QUEUE_FAILED', 'The workers keep losing jobs. See what they print.');
    const failAt = { step: 0, reason: `Its task was lost with its worker ${MOST_LOSSES} times.` };
    return { ...(await this.run({ ...task, failAt }, dataset)), isAccident: true };
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#leave());
  }

  async #leave(): Promise<void> {
    const unfinished = [...this.#pending.keys()];
    this.#fail(new TailwalkError('INTERRUPTED', 'The queue was closed.'));
    clearInterval(this.#timer);
    this.#inbox.client.disconnect();
    // What cannot be removed now expires, or is dropped by the next worker to meet it.
    await Promise.race([
      this.#cleanUp(unfinished).catch(() => undefined),
      sleep(2 * TICK_MS, undefined, { ref: false }),
    ]);
    this.server.client.disconnect();
  }

  #send({ plugin, estimator, measures = [], ...rest }: Task, dataset: Dataset): Promise<WorkerAnswer | 'lost'> {
    const named = (source: Task['plugin']) => {
      if (source.kind === 'object') throw new Error('An object cannot travel.');
      return { name: source.name, hash: source.kind === 'file' ? source.hash : undefined };
    };
    const jobId = `${this.#id}-${this.#jobs++}`;
    const order: QueuedTask = { ...rest, measures: measures.map(({ params, limit }) => ({ params, limit })) };
    const data = {
      version: fingerprint(),
      coordinator: this.#id,
      dataHash: dataset.hash,
      plugin: named(plugin),
      estimator: estimator && named(estimator),
      measures: measures.map(({ source }) => named(source)),
      order: pack(order).toString('base64'),
    };
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      const settle: Pending['settle'] = (outcome) => {
        this.#pending.delete(jobId);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const pending = { data, absences: 0, isExcused: false, settle };
      this.#pending.set(jobId, pending);
      // Whatever Redis refuses here is tried again at the next tick.
      this.#published ??= { dataset, done: this.#renewKeys(dataset).catch(() => undefined) };
      this.#published.done.then(() => this.#queue.add('walk', data, { jobId })).catch(() => (pending.isExcused = true));
    });
  }

  async #listen(): Promise<void> {
    while (!this.#failure) {
      const popped = await this.#inbox.client.blpopBuffer(keys.replies(this.#id), 0).catch(async (error: unknown) => {
        this.#deafness = error;
        await sleep(TICK_MS / 4, undefined, { ref: false });
      });
      if (!popped) continue;
      const reply = unpack<QueueReply>(popped[1]);
      this.#hasHeard = true;
      // A task that was retried may be answered twice, and the second answer finds nobody waiting.
      this.#pending.get(reply.job)?.settle(reply);
    }
  }

  #endure(ticks: number, trouble: TailwalkError): void {
    this.#roll = undefined;
    for (const pending of this.#pending.values()) pending.isExcused = true;
    if (ticks === NOTICE_AFTER) this.notify(`${trouble.message} Trying again for up to ${PATIENCE} seconds.`);
    if (ticks < PATIENCE) return;
    trouble.message += ' Once that is fixed, the same command resumes.';
    this.#fail(trouble);
  }

  /** Keeps this run's keys alive, finds jobs that vanished, and says when nobody is working. */
  async #tend(): Promise<void> {
    if (!this.#published) return;
    const hadLapsed = await this.#renewKeys(this.#published.dataset);
    const check = async ([jobId, pending]: [string, Pending]) => {
      if (await this.server.client.exists(this.#queue.toKey(jobId))) pending.absences = 0;
      // After a sleep or a restart of Redis, a missing job is no worker's fault.
      else if (hadLapsed || pending.isExcused) {
        await this.#queue.add('walk', pending.data, { jobId });
        pending.isExcused = false;
      } else if (++pending.absences > 2) pending.settle('lost');
    };
    const jobs = [...this.#pending];
    const jobKeys = jobs.map(([jobId]) => this.#queue.toKey(jobId));
    // Mostly all are there, which one command tells.
    const isWhole = jobs.length === 0 || (await this.server.client.exists(jobKeys)) === jobs.length;
    if (isWhole) for (const [, pending] of jobs) pending.absences = 0;
    else await Promise.all(jobs.filter(([jobId]) => this.#pending.has(jobId)).map(check));
    const deafness = this.#inbox.client.status === 'ready' ? this.#deafness : (this.#inbox.fault ?? NO_ANSWER);
    this.#deafness = undefined;
    if (deafness) throw deafness;
    this.#roll = await readRoll(this.server.client);

    const isWaiting = this.#pending.size > 0 && (await this.#queue.getActiveCount()) === 0 && !this.#hasHeard;
    if (isWaiting && !this.#isWaiting) {
      this.notify(`Waiting for a worker on ${this.server.address}. Start one with: tailwalk worker --queue URL`);
    }
    [this.#isWaiting, this.#hasHeard] = [isWaiting, false];
  }

  /** Sends the data unless Redis has it. True if this coordinator's key was gone. */
  async #renewKeys({ hash, history }: Dataset): Promise<boolean> {
    const { client } = this.server;
    const hadLapsed = !(await client.expire(keys.coordinator(this.#id), KEY_SECONDS));
    await client.multi().sadd(keys.readers(hash), this.#id).expire(keys.readers(hash), KEY_SECONDS).exec();
    if (!(await client.expire(keys.data(hash), KEY_SECONDS)))
      await client.set(keys.data(hash), pack(history), 'EX', KEY_SECONDS);
    if (hadLapsed) await client.set(keys.coordinator(this.#id), fingerprint(), 'EX', KEY_SECONDS);
    return hadLapsed;
  }

  async #cleanUp(unfinished: readonly string[]): Promise<void> {
    const { client } = this.server;
    await client.del(keys.coordinator(this.#id), keys.replies(this.#id));
    await Promise.all(unfinished.map((jobId) => this.#queue.remove(jobId)));
    const hash = this.#published?.dataset.hash;
    if (hash) await client.srem(keys.readers(hash), this.#id);
    if (hash && !(await client.exists(keys.readers(hash)))) await client.del(keys.data(hash));
    await this.#queue.close();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const pending of this.#pending.values()) pending.settle(this.#failure);
  }
}
