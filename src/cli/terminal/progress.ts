import type { RunEvent } from '../../run/index.js';
import { notify } from './print.js';

const WIDEST_BAR = 40;
const ROOM_FOR_TEXT = ' 100%  100 min 59 s left '.length;
/** Before this, the pace says little. */
const SETTLING_SECONDS = 2;

/** Shows a run's notices and, on a terminal, a bar with the time left. */
export async function showProgress(): Promise<{ onEvent(event: RunEvent): void; stop(): void }> {
  const bar = process.stderr.isTTY ? await newBar() : undefined;
  /** The pace is measured from the first progress, which leaves out starting the threads and work that was reused. */
  let first = { time: 0, done: 0 };
  return {
    onEvent(event) {
      if (event.type === 'notice') {
        bar?.stop();
        notify(event.message);
      } else if (event.type === 'progress' && bar) {
        const { done, total } = event;
        if (!bar.isActive) first = { time: performance.now(), done };
        const seconds = (performance.now() - first.time) / 1000;
        const canTell = seconds > SETTLING_SECONDS && done > first.done;
        const payload = { left: canTell ? timeLeft((seconds * (total - done)) / (done - first.done)) : '' };
        if (bar.isActive) bar.update(done, payload);
        else bar.start(total, done, payload);
      }
    },
    stop: () => bar?.stop(),
  };
}

async function newBar() {
  const { SingleBar } = await import('cli-progress');
  return new SingleBar({
    format: '{bar} {percentage}%  {left}',
    stream: process.stderr,
    barsize: Math.max(1, Math.min(WIDEST_BAR, (process.stderr.columns || Infinity) - ROOM_FOR_TEXT)),
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    linewrap: true,
  });
}

function timeLeft(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole} s left` : `${Math.floor(whole / 60)} min ${whole % 60} s left`;
}
