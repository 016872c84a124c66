import type { TailwalkError } from '../../common/index.js';
import { explain } from './redis-errors.js';
import { NO_ANSWER, type Server } from './redis.js';

export const TICK_MS = 1000;
/** For how many ticks Redis may be away, or refuse commands, before the work is given up. */
export const PATIENCE = 20;
/** A shorter trouble is not worth a notice. */
export const NOTICE_AFTER = 3;

/**
 * Calls `tend` at every tick, unless the last call is still waiting for Redis. From a tick whose call did not succeed
 * until one does, `onTrouble` is told for how many ticks, and why.
 */
export function keepInTouch(
  server: Server,
  tend: () => Promise<unknown>,
  onTrouble: (ticks: number, trouble: TailwalkError) => void,
): NodeJS.Timeout {
  let ticks = 0;
  let isWaiting = false;
  let fault: unknown;
  return setInterval(() => {
    if (ticks > 0) onTrouble(ticks, explain(isWaiting ? (server.fault ?? NO_ANSWER) : fault, server.address));
    ticks++;
    if (isWaiting) return;
    isWaiting = true;
    void tend()
      .then(
        () => (ticks = 0),
        (error: unknown) => (fault = error),
      )
      .finally(() => (isWaiting = false));
  }, TICK_MS);
}
