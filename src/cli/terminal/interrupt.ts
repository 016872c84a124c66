import { TailwalkError } from '../../common/index.js';

/** Aborts on the first Ctrl-C or request to end. A second one ends the process at once. */
export function interruption(message: string): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => controller.abort(new TailwalkError('INTERRUPTED', message)));
  return controller.signal;
}
