import { messageOf } from '../../../common/index.js';
import {
  ProblemsFound,
  type FromLead,
  type LeadJobs,
  type RunProgress,
  type ToLead,
  type WorkerPart,
} from '../../shared/messages.js';
import { unpack } from '../../shared/packed.js';
import { packed } from './embedded.js';

/** Each holds a copy of the prices. */
const MOST_HELPERS = 8;

interface OpenJob {
  resolve(value: never): void;
  reject(error: Error): void;
  onProgress?(progress: RunProgress): void;
}

/** The end of every job that was open when the workers were stopped. */
export class Cancelled extends Error {}

/** The page starts every worker itself, since not every browser lets a worker from a file start another. */
export class Workers {
  readonly #script = unpack(packed('worker')).then((blob) =>
    URL.createObjectURL(new Blob([blob], { type: 'text/javascript' })),
  );
  readonly #jobs = new Map<number, OpenJob>();
  #lastId = 0;
  /** The lead, and then its helpers. */
  #all: Worker[] = [];

  /** They start at once, so that they are ready by the time that a file is chosen. */
  constructor() {
    // After a failure, the next job tries again and reports it.
    this.#script.then((script) => this.#startAll(script)).catch((error: unknown) => this.#fail(messageOf(error)));
  }

  ask<Job extends keyof LeadJobs>(
    job: Job,
    args: Parameters<LeadJobs[Job]>,
    onProgress?: OpenJob['onProgress'],
  ): Promise<Awaited<ReturnType<LeadJobs[Job]>>> {
    const id = ++this.#lastId;
    const send = (script: string) => {
      if (!this.#jobs.has(id)) return;
      this.#startAll(script);
      this.#all[0].postMessage({ id, job, args } satisfies ToLead);
    };
    return new Promise((resolve, reject) => {
      this.#jobs.set(id, { resolve, reject, onProgress });
      this.#script.then(send).catch((error: unknown) => this.#fail(messageOf(error)));
    });
  }

  /** Ends the workers, whatever they are doing. The next job starts new ones. */
  stop(reason: Error = new Cancelled()): void {
    for (const worker of this.#all.splice(0)) worker.terminate();
    for (const { reject } of this.#jobs.values()) reject(reason);
    this.#jobs.clear();
  }

  #startAll(script: string): void {
    if (this.#all.length > 0) return;
    this.#startLead(script);
    this.#startHelpers(script);
  }

  #startLead(script: string): void {
    const lead = this.#start(script, { part: 'lead', highs: packed('highs'), report: packed('report') });
    lead.onmessage = ({ data }: MessageEvent<FromLead>) => {
      const job = this.#jobs.get(data.id);
      if ('progress' in data) return job?.onProgress?.(data.progress);
      this.#jobs.delete(data.id);
      if ('value' in data) job?.resolve(data.value as never);
      else job?.reject(new ProblemsFound(data.problems));
    };
  }

  #startHelpers(script: string): void {
    const helpers = Array.from({ length: Math.min(navigator.hardwareConcurrency || 2, MOST_HELPERS) }, () => {
      const { port1, port2 } = new MessageChannel();
      this.#start(script, { part: 'helper', highs: packed('highs'), lead: port1 }, [port1]);
      return port2;
    });
    this.#all[0].postMessage({ helpers } satisfies ToLead, helpers);
  }

  #start(script: string, part: WorkerPart, ports: MessagePort[] = []): Worker {
    const worker = new Worker(script);
    worker.onerror = ({ message }) => this.#fail(message || 'it could not start');
    worker.postMessage(part, ports);
    this.#all.push(worker);
    return worker;
  }

  #fail(cause: string): void {
    const cure = 'Use a recent browser. If the page is on a website, save it and open it from your disk.';
    this.stop(new ProblemsFound([{ part: 'run', message: `A Web Worker failed (${cause}). ${cure}` }]));
  }
}
