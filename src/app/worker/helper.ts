import { MachineError, messageOf, TailwalkError } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { runTask, type Segment, type Task } from '../../run/index.js';
import type { LazyHighs } from './lazy-highs.js';

export interface HelperJob {
  readonly task: Task;
  /** Default: the last that it was sent, on which its cached windows and estimates hang. */
  readonly history?: History;
}

/** An error loses its class between threads, so it comes back as data. Only ours have a `code`. */
export type HelperReply =
  { readonly step: number } | { readonly segment: Segment } | { readonly code?: string; readonly message: string };

const PROGRESS_EVERY_MS = 100;

/** Runs the lead's tasks, one at a time. */
export function help(highs: LazyHighs, lead: MessagePort): void {
  const reply = (message: HelperReply) => lead.postMessage(message);
  let history: History;
  lead.onmessage = async ({ data }: MessageEvent<HelperJob>) => {
    history = data.history ?? history;
    let toldAt = performance.now();
    const beforeStep = (step: number) => {
      if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
      toldAt = performance.now();
      reply({ step });
    };
    try {
      reply({ segment: await highs.offerTo((highs) => runTask(data.task, history, { highs, beforeStep })) });
    } catch (error) {
      const ours = MachineError.behind(error) ?? error;
      reply({ code: ours instanceof TailwalkError ? ours.code : undefined, message: messageOf(ours) });
    }
  };
}
