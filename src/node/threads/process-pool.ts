import { TailwalkError } from '../../common/index.js';
import type { Dataset } from '../../data/index.js';
import type { Task } from '../../run/index.js';
import { PluginProcess } from './plugin-process.js';
import type { Accident } from './pulse.js';
import type { ThreadReply } from './thread.js';

/** Runs the tasks of users' plugins, each in a process to itself, and at most `size` at a time. */
export class ProcessPool {
  readonly #busy = new Set<PluginProcess>();
  readonly #waiting: (() => void)[] = [];
  #admitted = 0;
  #isClosed = false;

  constructor(private readonly size: number) {}

  async run(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<ThreadReply | Accident> {
    if (this.#admitted++ >= this.size) await new Promise<void>((admit) => this.#waiting.push(admit));
    try {
      if (this.#isClosed) throw new TailwalkError('INTERRUPTED', 'The threads were stopped.');
      const host = PluginProcess.take();
      this.#busy.add(host);
      const reply = host.do<ThreadReply>({ task, dataset }, { timeout: task.timeout }, onStep);
      return await reply.finally(() => this.#busy.delete(host));
    } finally {
      this.#admitted--;
      this.#waiting.shift()?.();
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const host of this.#busy) host.end();
    PluginProcess.endIdle();
  }
}
