import { setImmediate as breathe } from 'node:timers/promises';
import { TailwalkError } from '../../common/index.js';
import { runTask, type Dataset, type Executor, type Segment, type Task } from '../../run/index.js';
import type { ThreadExecutor } from './thread-executor.js';

/** So that timers, signals and the progress bar are served during a long task. */
const BREATHE_EVERY_MS = 50;

/**
 * Runs tasks on this machine. A strategy that is given as an object runs on the caller's thread, and one that is given
 * by path never does, so that it can be stopped. Built-in ones run on the pool once that `paysOff`.
 */
export class LocalExecutor implements Executor {
  #pool?: Promise<ThreadExecutor>;
  #lastBreath = performance.now();
  #closed = false;
  #isPooling: boolean;
  readonly #here = { milliseconds: 0, periods: 0 };

  constructor(
    readonly threads: number,
    private readonly paysOff: (millisecondsHere: number, periodsHere: number) => boolean,
  ) {
    this.#isPooling = threads > 1 && paysOff(0, 0);
  }

  /** A second task for each thread waits in the pool, so that no thread idles while a result is stored. */
  get capacity(): number {
    return this.#isPooling ? 2 * this.threads : 1;
  }

  async run(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<Segment> {
    this.#demandOpen();
    const { kind } = task.plugin;
    if (kind === 'file' || (kind === 'built-in' && this.#isPooling)) {
      this.#pool ??= import('./thread-executor.js').then(({ ThreadExecutor }) => new ThreadExecutor(this.threads));
      return (await this.#pool).run(task, dataset, onStep);
    }
    const segment = await runTask(task, dataset.history, (step) => this.#pause(step, onStep));
    const here = this.#here;
    here.milliseconds += segment.milliseconds;
    here.periods += segment.events.filter(({ type }) => type === 'period').length;
    this.#isPooling ||= this.threads > 1 && this.paysOff(here.milliseconds, here.periods);
    return segment;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await (await this.#pool)?.close();
  }

  async #pause(step: number, onStep?: (step: number) => void): Promise<void> {
    if (performance.now() - this.#lastBreath < BREATHE_EVERY_MS) return;
    onStep?.(step);
    await breathe();
    this.#demandOpen();
    this.#lastBreath = performance.now();
  }

  #demandOpen(): void {
    if (this.#closed) throw new TailwalkError('INTERRUPTED', 'The run was stopped.');
  }
}
