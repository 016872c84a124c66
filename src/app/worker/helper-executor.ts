import { TailwalkError } from '../../common/index.js';
import type { Dataset } from '../../data/index.js';
import type { Executor, Segment, Task } from '../../run/index.js';
import type { HelperJob, HelperReply } from './helper.js';

interface Helper {
  readonly port: MessagePort;
  /** Of the dataset that it holds. A page from a file has no shared memory, so each gets a copy, once. */
  hash?: string;
}

/** Runs tasks on the helpers. The page owns those, and cancels a run by ending them. */
export class HelperExecutor implements Executor {
  readonly threads: number;
  readonly capacity: number;
  readonly #idle: Helper[];
  readonly #waiting: ((helper: Helper) => void)[] = [];

  constructor(ports: readonly MessagePort[]) {
    this.#idle = ports.map((port) => ({ port }));
    this.threads = this.capacity = ports.length;
  }

  async run(task: Task, { hash, history }: Dataset, onStep?: (step: number) => void): Promise<Segment> {
    const helper = this.#idle.pop() ?? (await new Promise<Helper>((resolve) => this.#waiting.push(resolve)));
    try {
      return await new Promise((resolve, reject) => {
        helper.port.onmessage = ({ data }: MessageEvent<HelperReply>) => {
          if ('step' in data) onStep?.(data.step);
          else if ('segment' in data) resolve(data.segment);
          else reject(data.code ? new TailwalkError(data.code, data.message) : new Error(data.message));
        };
        helper.port.onmessageerror = () => reject(new Error("A worker's results could not be received."));
        helper.port.postMessage({ task, history: helper.hash === hash ? undefined : history } satisfies HelperJob);
        helper.hash = hash;
      });
    } finally {
      const next = this.#waiting.shift();
      if (next) next(helper);
      else this.#idle.push(helper);
    }
  }

  /** The helpers stay, with their compiled code, for the next run. */
  async close(): Promise<void> {}
}
