import { expect, onTestFinished, test, vi } from 'vitest';
import { Refusals } from '../../../src/node/queue/index.js';

test('a task is offered again for as long as some worker has not refused it, and ten seconds more', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const refusals = new Refusals();
  const refuse = (seconds, worker, roll) => {
    vi.advanceTimersByTime(1000 * seconds);
    return refusals.add({ worker, refusal: 'No.' }, roll);
  };
  refuse(0, 'unfit', ['unfit']);
  refuse(9, 'unfit', ['unfit', 'busy']);
  refuse(3600, 'unfit', ['unfit', 'busy']);
  refuse(1, 'busy', ['unfit', 'busy']);
  // While Redis is in trouble, nobody knows who is there.
  refuse(60, 'unfit', undefined);
  refuse(1, 'unfit', ['unfit', 'busy']);
  refuse(9, 'unfit', ['unfit', 'busy']);
  expect(() => refuse(1, 'unfit', ['unfit', 'busy'])).toThrow('No other worker takes the job');
});
