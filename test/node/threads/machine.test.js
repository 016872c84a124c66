// A thread or a process that the machine cannot support says nothing about a strategy.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { folderWith, query, randomData } from '../../helpers.js';

const machine = vi.hoisted(() => ({ error: undefined }));
vi.mock('piscina', async (original) => {
  const { Piscina } = await original();
  return {
    Piscina: class extends Piscina {
      // Recording a failure takes little memory, and so would succeed.
      run(job) {
        return job.task.failAt ? super.run(job) : Promise.reject(machine.error);
      }
    },
  };
});

const base = { data: randomData(1, 14, 3), window: 10 };

test.each([
  ['ERR_WORKER_OUT_OF_MEMORY', 'JS heap out of memory', 'OUT_OF_MEMORY'],
  ['ERR_WORKER_INIT_FAILED', 'EAGAIN', 'THREAD_FAILED'],
])('%s on a thread stops the run, and stores no result', async (nodeCode, message, code) => {
  machine.error = Object.assign(new Error(message), { code: nodeCode });
  const db = join(folderWith(), 'runs.db');
  await expect(runStudy({ ...base, strategies: ['min-variance'] }, { db, workers: 2 })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
  expect(await query(db, 'SELECT DISTINCT status FROM tracks')).toEqual([{ status: 'unfinished' }]);
});

test('a plugin is not blamed for a process that cannot start', async () => {
  const folder = folderWith({
    'dies.cjs': 'process.exit(9);',
    'mine.cjs': "module.exports = { name: 'mine', allocate: () => [1, 0, 0] };",
  });
  vi.stubEnv('NODE_OPTIONS', `--require ${JSON.stringify(join(folder, 'dies.cjs'))}`);
  await expect(runStudy({ ...base, strategies: [join(folder, 'mine.cjs')] })).rejects.toMatchObject({
    code: 'THREAD_FAILED',
    message: expect.stringContaining('status 9'),
  });
});
