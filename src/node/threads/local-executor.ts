import { availableParallelism } from 'node:os';
import { setImmediate as breathe } from 'node:timers/promises';
import type { Dataset } from '../../data/index.js';
import { sum } from '../../math/index.js';
import { InlineExecutor, kindOfTask, type Executor, type Segment, type Task, type Workload } from '../../run/index.js';
import { highs } from '../optimize/highs-thread.js';
import type { ThreadExecutor } from './thread-executor.js';

/** More would mostly wait for the thread that stores their results. */
const MOST_USEFUL = 16;
/** A thread takes half a second to start and warm up, so smaller studies are quicker without. */
const WORTH_THREADS = 2e7;
const WORTH_THREADS_MS = 3000;
/** Before this much work the pace says little, since the code is still being compiled. */
const WARM_MS = 1200;

/**
 * Runs tasks on this machine. A strategy that is given as an object runs on the caller's thread, and one that is given
 * by path never does, so that it can be stopped. Without `workers`, built-in ones start here if the study looks small,
 * and move to other threads if it turns out not to be.
 */
export class LocalExecutor implements Executor {
  readonly threads: number;
  readonly #inline = new InlineExecutor(highs, breathe);
  #pool?: Promise<ThreadExecutor>;
  #isPooling: boolean;
  readonly #allPeriods: number;
  readonly #done = { milliseconds: 0, periods: 0 };

  constructor(workload: Workload, assets: number, workers?: number) {
    const walks = sum(workload.map((work) => work.walks));
    this.threads = workers ?? Math.max(1, Math.min(availableParallelism(), walks, MOST_USEFUL));
    const isLarge = workers !== undefined || sum(workload.map((work) => sizeOf(work, assets))) >= WORTH_THREADS;
    this.#isPooling = this.threads > 1 && isLarge;
    this.#allPeriods = sum(workload.map((work) => work.periods));
  }

  /** A second task for each thread waits in the pool, so that no thread idles while a result is stored. */
  get capacity(): number {
    return this.#isPooling ? 2 * this.threads : 1;
  }

  async run(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<Segment> {
    this.#inline.demandOpen();
    const kind = kindOfTask(task);
    if (kind === 'file' || (kind === 'built-in' && this.#isPooling)) {
      this.#pool ??= import('./thread-executor.js').then(({ ThreadExecutor }) => new ThreadExecutor(this.threads));
      return (await this.#pool).run(task, dataset, onStep);
    }
    const segment = await this.#inline.run(task, dataset, onStep);
    const done = this.#done;
    done.milliseconds += segment.milliseconds;
    done.periods += segment.to - segment.from;
    const millisecondsLeft = (done.milliseconds * (this.#allPeriods - done.periods)) / done.periods;
    this.#isPooling ||= this.threads > 1 && done.milliseconds > WARM_MS && millisecondsLeft > WORTH_THREADS_MS;
    return segment;
  }

  async close(): Promise<void> {
    await this.#inline.close();
    await (await this.#pool)?.close();
  }
}

/** Roughly, the returns that its windows hold. A plugin file needs a thread anyway. */
function sizeOf({ task, periods }: Workload[number], assets: number): number {
  const { settings } = task;
  const { every = 1 } = settings.rebalance;
  const decisions = periods / (typeof every === 'number' ? every : 4);
  return kindOfTask(task) === 'file' ? WORTH_THREADS : decisions * settings.window.length * assets;
}
