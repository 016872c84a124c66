// The main thread of a plugin's process. It runs none of the plugin's code, so it is always free to watch the thread that does.
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../common/index.js';
import { killGroup, secondsToLoad, type Done, type ProcessRequest, type Report } from './process-protocol.js';
import { LOADING, newPulse, WAITING, watch } from './pulse.js';

const NOTICE_AFTER_SECONDS = 10;

const end = () => killGroup(process.pid);
const report = (message: Report) => process.send?.(message, (error: Error | null) => error && end());
// However the run ends, nothing outlives it.
process.on('disconnect', end);
if (!process.connected) end();
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const pulse = newPulse();
let watchdog: NodeJS.Timeout | undefined;
const fail = (cause: string, hung = false) => report({ pulse: Atomics.load(pulse, 0), cause, hung });

const thread = new Worker(new URL('process-thread.js', import.meta.url), { workerData: pulse })
  .on('online', () => report({ isUp: true }))
  .on('error', (error) => fail(messageOf(error)))
  .on('exit', (status) => fail(`it called process.exit(${status})`))
  .on('message', (done: Done) => {
    clearInterval(watchdog);
    report(done);
  });

process.on('message', ({ job, timeout, notice }: ProcessRequest) => {
  Atomics.store(pulse, 0, WAITING);
  watchdog = watch(
    pulse,
    (step) => report({ step }),
    (seconds, now) => {
      if (notice && seconds === NOTICE_AFTER_SECONDS) process.stderr.write(`${notice}\n`);
      const limit = now === LOADING ? secondsToLoad(timeout) : timeout;
      if (seconds >= limit) fail(`it gave no answer within ${limit} s`, true);
    },
  );
  thread.postMessage(job);
});
