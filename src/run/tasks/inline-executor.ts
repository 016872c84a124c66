import { TailwalkError } from '../../common/index.js';
import type { Dataset } from '../../data/index.js';
import type { Highs } from '../../optimize/index.js';
import { runTask } from './run-task.js';
import type { Executor, Segment, Task } from './task.js';

/** So that timers, signals and the progress bar are served during a long task. */
const BREATHE_EVERY_MS = 50;

/** Runs tasks on the caller's thread. `breathe` gives the event loop a turn. */
export class InlineExecutor implements Executor {
  readonly capacity = 1;
  #lastBreath = performance.now();
  #closed = false;

  constructor(
    private readonly highs?: Highs,
    private readonly breathe = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve)),
  ) {}

  async run(task: Task, { history }: Dataset, onStep?: (step: number) => void): Promise<Segment> {
    this.demandOpen();
    return runTask(task, history, { highs: this.highs, beforeStep: (step) => this.#pause(step, onStep) });
  }

  async close(): Promise<void> {
    this.#closed = true;
  }

  demandOpen(): void {
    if (this.#closed) throw new TailwalkError('INTERRUPTED', 'The run was stopped.');
  }

  async #pause(step: number, onStep?: (step: number) => void): Promise<void> {
    if (performance.now() - this.#lastBreath < BREATHE_EVERY_MS) return;
    onStep?.(step);
    await this.breathe();
    this.demandOpen();
    this.#lastBreath = performance.now();
  }
}
