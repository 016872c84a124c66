// Runs the command so that it prints the same on any machine and any day.
import { override, runInProcess } from './in-process.js';

export const COLUMNS = 100;
const TERMINAL = { columns: COLUMNS, isTTY: false };
const TODAY = '2026-01-15T09:30:00Z';
/** These depend on how quick the machine is. */
const TIMED = [/ Expected time: [^.]*\./g, /^Not resumable, so a break .*\n/gm];

/** `Date.now` stays real, since waits are measured by it. */
const StoppedDate = new Proxy(Date, {
  construct: (RealDate, args, newTarget) => Reflect.construct(RealDate, args.length > 0 ? args : [TODAY], newTarget),
});

/** Its status, with its standard output and error alone and `both` in order. */
export async function runSteadily(cwd, args) {
  const restorers = [
    override(process.stdout, TERMINAL),
    override(process.stderr, TERMINAL),
    override(globalThis, { Date: StoppedDate }),
  ];
  try {
    const { status, textOf } = await runInProcess(cwd, args);
    const steady = (...streams) => TIMED.reduce((text, pattern) => text.replace(pattern, ''), textOf(...streams));
    return { status, stdout: steady('stdout'), stderr: steady('stderr'), both: steady('stdout', 'stderr') };
  } finally {
    for (const restore of restorers) restore();
  }
}
