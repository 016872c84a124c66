// How a busy thread shows that it is getting on.
import { MachineError } from '../../common/index.js';

/** One number in shared memory: `WAITING` until the work starts, then `LOADING`, then the `pulseOf` the step in hand. */
export type Pulse = Int32Array;

export const WAITING = 0;
export const LOADING = 1;
export const pulseOf = (step: number): number => step + 2;
export const stepOf = (pulse: number): number => Math.max(0, pulse - 2);
export const newPulse = (): Pulse => new Int32Array(new SharedArrayBuffer(4));

/** A thread hung or died, with this pulse. */
export interface Accident {
  readonly pulse: number;
  readonly cause: string;
  readonly hung: boolean;
}

export const noThread = ({ cause }: Accident): MachineError =>
  new MachineError(
    'THREAD_FAILED',
    `No thread can be started: ${cause.replace(/\.$/, '')}. Lift any limit on memory or processes, or use fewer workers, and run again.`,
  );

const WATCH_EVERY_MS = 100;

/** Tells of each new step, or else of the seconds without one. It counts its own ticks, so that a laptop's sleep is no hang. */
export function watch(
  pulse: Pulse,
  onStep?: (step: number) => void,
  onSilence?: (seconds: number, pulse: number) => void,
): NodeJS.Timeout {
  let last = WAITING;
  let silence = 0;
  return setInterval(() => {
    const now = Atomics.load(pulse, 0);
    if (now !== last && now > LOADING) onStep?.(stepOf(now));
    silence = now === last && now !== WAITING ? silence + WATCH_EVERY_MS : 0;
    last = now;
    if (silence > 0) onSilence?.(silence / 1000, now);
  }, WATCH_EVERY_MS);
}
