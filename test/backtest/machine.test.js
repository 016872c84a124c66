// A failure of the machine says nothing about a strategy.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runStudy, variance } from '../../src/index.js';
import { folderWith, randomData } from '../helpers.js';

const machine = vi.hoisted(() => ({ fault: undefined }));
vi.mock('node:worker_threads', async (original) => {
  const threads = await original();
  class Worker extends threads.Worker {
    constructor(code, options) {
      if (machine.fault === 'thread') throw new Error('EAGAIN');
      const noMemory = 'WebAssembly.instantiate = () => Promise.reject(new RangeError("Out of memory: wasm memory"));';
      super(
        machine.fault === 'memory' ? `${noMemory} console.error = console.warn = () => {}; ${code}` : code,
        options,
      );
    }
  }
  return { ...threads, Worker };
});

const study = { data: randomData(1, 14, 3), window: 10, solver: 'highs', strategies: ['min-variance'] };

test('a solver that cannot start stops the run with the cause, and the next run computes afresh', async () => {
  const db = join(folderWith(), 'runs.db');
  const forgiving = {
    name: 'forgiving',
    allocate({ window, optimize }) {
      try {
        return optimize({ minimize: variance(window) });
      } catch {
        return [1, 0, 0];
      }
    },
  };
  for (const [fault, cause] of Object.entries({ thread: 'EAGAIN', memory: 'Out of memory' })) {
    machine.fault = fault;
    const error = { code: 'SOLVER_UNAVAILABLE', message: expect.stringContaining(cause) };
    await expect(runStudy(study, { db, workers: 1 })).rejects.toMatchObject(error);
    await expect(runStudy({ ...study, strategies: [forgiving] })).rejects.toMatchObject(error);
  }
  machine.fault = undefined;
  const { strategies } = await runStudy(study, { db, workers: 1 });
  expect(strategies[0].rebalances.map(({ solver }) => solver)).toEqual(Array(4).fill('highs'));
});

test('so does memory that runs out in a strategy', async () => {
  const hungry = { name: 'hungry', allocate: () => new ArrayBuffer(2 ** 52) };
  await expect(runStudy({ ...study, strategies: [hungry] })).rejects.toMatchObject({ code: 'OUT_OF_MEMORY' });
});
