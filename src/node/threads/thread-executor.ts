import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { MachineError, messageOf, TailwalkError } from '../../common/index.js';
import type { Dataset } from '../../data/index.js';
import { kindOfTask, type Executor, type Segment, type Task } from '../../run/index.js';
import { packagePath } from '../files/package.js';
import { ProcessPool } from './process-pool.js';
import { newPulse, noThread, stepOf, WAITING, watch, type Accident } from './pulse.js';
import { inSharedMemory } from './shared-memory.js';
import type { ThreadJob, ThreadReply } from './thread.js';

const THREAD_FILE = pathToFileURL(packagePath('dist/src/thread.js')).href;

/** Runs tasks off the caller's thread. A plugin that hangs or kills its thread fails alone, with its results so far. */
export class ThreadExecutor implements Omit<Executor, 'capacity'> {
  /** For built-in strategies. */
  #pool?: Piscina<ThreadJob, ThreadReply>;
  /** For users' plugins. */
  readonly #processes: ProcessPool;
  #closing?: Promise<unknown>;

  constructor(readonly threads: number) {
    this.#processes = new ProcessPool(threads);
  }

  /** Starts the threads for built-in strategies now, and keeps them. */
  warmUp(): void {
    this.#threads(this.threads);
  }

  async run(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<Segment> {
    let outcome = await this.#attempt(task, dataset, onStep);
    // A crash may be the work of an earlier task on the same thread.
    if ('hung' in outcome && !outcome.hung) outcome = await this.#attempt(task, dataset, onStep);
    if (!('hung' in outcome)) return outcome;
    if (outcome.pulse === WAITING) throw noThread(outcome);

    const reason = outcome.hung
      ? `It gave no answer within ${task.timeout} s. Fix it, or raise the study's timeout.`
      : `Its thread died: ${outcome.cause}`;
    const failingAt = (step: number) => this.#attempt({ ...task, failAt: { step, reason } }, dataset);
    // What the thread had computed died with it: run up to the fatal date again, or failing that, run no date.
    const replay = await failingAt(stepOf(outcome.pulse));
    const last = 'hung' in replay ? await failingAt(0) : replay;
    if ('hung' in last) throw noThread(last);
    return { ...last, isAccident: true };
  }

  async close(): Promise<void> {
    this.#processes.close();
    await (this.#closing ??= Promise.resolve(this.#pool?.destroy()));
  }

  async #attempt(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<Segment | Accident> {
    if (this.#closing) throw new TailwalkError('INTERRUPTED', 'The threads were stopped.');
    const reply = await (kindOfTask(task) === 'file'
      ? this.#processes.run(task, dataset, onStep)
      : this.#runOnThread(task, dataset, onStep));
    if ('code' in reply) throw new TailwalkError(reply.code, reply.message);
    return reply;
  }

  async #runOnThread(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<ThreadReply | Accident> {
    const pulse = newPulse();
    const watchdog = watch(pulse, onStep);
    try {
      return await this.#threads().run({ task, dataset: inSharedMemory(dataset), pulse });
    } catch (error) {
      // Only built-in strategies run here, and they take no more memory than the study needs.
      const isFull = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
      const machineError = MachineError.behind(isFull ? new RangeError(messageOf(error)) : error);
      if (machineError) throw machineError;
      return { pulse: Atomics.load(pulse, 0), cause: messageOf(error), hung: false };
    } finally {
      clearInterval(watchdog);
    }
  }

  #threads(minThreads = 0): Piscina<ThreadJob, ThreadReply> {
    const sizes = { minThreads, maxThreads: this.threads, idleTimeout: 60_000 };
    const options = { filename: THREAD_FILE, execArgv: [], recordTiming: false, ...sizes };
    // A thread that dies between tasks costs nothing, and the pool starts another.
    return (this.#pool ??= new Piscina<ThreadJob, ThreadReply>(options).on('error', () => undefined));
  }
}
