import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runStudy } from '../../../src/index.js';
import {
  CLI,
  cli,
  cliJson,
  folderWith,
  jsonOf,
  launch,
  numbersOf,
  once,
  query,
  randomData,
  startCli,
  until,
  writeFiles,
} from '../../helpers.js';

/** It remembers a running mean. Under `slowly` it takes long enough for a test to break it in mid-run. */
const remembering = (name, resumable) => `
  export default {
    name: '${name}',
    resumable: ${resumable},
    allocate({ window, state }) {
      if (typeof pause === 'function') pause();
      state.level ??= new Float64Array(1);
      state.level[0] = 0.9 * state.level[0] + window.column(0).at(-1);
      return state.level[0] > 0 ? { A0: 0.7, A1: 0.3 } : { A2: 1 };
    },
  };`;

const PERIODS = 450;
const study = {
  data: randomData(1, PERIODS + 20, 5),
  window: 20,
  costs: { bps: 10 },
  rebalance: { lag: 1 },
  series: { book: { dates: ['2001-01-05', '2005-01-07'], values: { A0: [1, 0.5], A1: [-0.2, 0.3] } } },
  strategies: [
    './saving.js',
    './forgetting.js',
    { use: 'wang', constraints: { maxTurnover: 0.1 }, select: [{ by: 'return', above: 0 }], unselected: 'safe' },
    // An estimator from a file slows it down, so that it is broken off between its two rows.
    { use: 'weights', params: { series: 'book' }, window: 0, estimator: { use: './pausing.js' } },
    'tuned',
  ],
};
const RUN = ['run', 'study.json', '--workers', '1'];
const small = { data: randomData(2, 30, 3), window: 10, strategies: ['cvar'] };
const files = {
  'study.json': study,
  'small.json': small,
  'saving.js': remembering('saving', true),
  'forgetting.js': remembering('forgetting', false),
  'pausing.js': `export default { name: 'pausing', estimate: () => (typeof pause === 'function' && pause(), {}) };`,
  'pause.cjs': 'globalThis.pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4);',
};

const unbrokenNumbers = once(async () =>
  numbersOf(await runStudy(join(folderWith(files), 'study.json'), { workers: 2 })),
);

/** The processes that `start` starts make their plugins pause. */
async function slowly(folder, start) {
  vi.stubEnv('NODE_OPTIONS', `--require ${JSON.stringify(join(folder, 'pause.cjs'))}`);
  try {
    return await start();
  } finally {
    vi.unstubAllEnvs();
  }
}

async function expectSound(folder, earlier) {
  const db = join(folder, 'tailwalk.db');
  expect(await query(db, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  expect((await cliJson(folder, 'runs')).runs.map(({ status }) => status)).toEqual(['complete', 'unfinished']);
  expect(numbersOf(await cliJson(folder, 'report', '1'))).toBe(numbersOf(earlier));
}

describe('a broken run resumes, and ends with the numbers of an unbroken one', () => {
  test.each([
    ['SIGKILL', 'as it starts', 'SELECT 1 FROM runs WHERE id = 2'],
    ['SIGKILL', 'at its first checkpoint, on more workers', 'SELECT 1 FROM tracks WHERE checkpoint IS NOT NULL', '2'],
    [
      'SIGKILL',
      'late',
      `SELECT 1 FROM wealth WHERE strategy = 'saving' GROUP BY run_id HAVING count(*) > ${PERIODS / 3}`,
    ],
    ['SIGINT', 'at its first checkpoint', 'SELECT 1 FROM tracks WHERE checkpoint IS NOT NULL'],
  ])('after %s %s', async (signal, _, isTime, workers = '1') => {
    const folder = folderWith(files);
    const earlier = await cliJson(folder, 'run', 'small.json');
    const { child, done } = await slowly(folder, () => startCli(folder, ...RUN, '--out', 'broken.html'));
    await until(async () => (await query(join(folder, 'tailwalk.db'), isTime)).length > 0);
    child.kill(signal);
    const { status, stderr } = await done;
    if (signal === 'SIGINT')
      expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('the same command resumes') });
    expect(readdirSync(folder).filter((file) => file.startsWith('broken'))).toEqual([]);
    await expectSound(folder, earlier);
    expect((await cli(folder, 'report', '2')).stderr).toContain('unfinished');

    const resumed = await cliJson(folder, 'run', 'study.json', '--workers', workers);
    expect(resumed).toMatchObject({
      run: 2,
      stderr: expect.stringMatching(isTime.includes('runs') ? /Resuming run 2/ : /from a checkpoint/),
    });
    expect(numbersOf(resumed)).toBe(await unbrokenNumbers());
  });

  test('after a full disk', async () => {
    const folder = folderWith(files);
    const earlier = await cliJson(folder, 'run', 'small.json');
    // A limit on the size of files fails a write just as a full disk does.
    const limited = ['-c', 'ulimit -f 400; exec "$@"', 'bash', process.execPath, CLI, ...RUN];
    const { status, stderr } = await slowly(folder, () => launch('bash', limited, { cwd: folder }).done);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('Is the disk full?') });
    await expectSound(folder, earlier);
    expect(numbersOf(await cliJson(folder, ...RUN))).toBe(await unbrokenNumbers());
  });

  test('after a program aborts it', async () => {
    const folder = folderWith(files);
    const [source, db] = [join(folder, 'study.json'), join(folder, 'runs.db')];
    const stop = new AbortController();
    const onEvent = ({ type }) => type === 'period' && stop.abort(new Error('Enough.'));
    const aborted = slowly(folder, () => runStudy(source, { db, workers: 1, signal: stop.signal, onEvent }));
    await expect(aborted).rejects.toThrow('Enough.');
    const resumed = await runStudy(source, { db, workers: 1 });
    expect([resumed.run, numbersOf(resumed)]).toEqual([1, await unbrokenNumbers()]);
  });
});

test('two processes make one new database at once, and each gets its own run', async () => {
  const folder = folderWith(files);
  const results = await Promise.all([1, 2].map(() => startCli(folder, ...RUN, '--json').done.then(jsonOf)));
  expect(results.map(({ run }) => run).sort()).toEqual([1, 2]);
  for (const result of results) expect(numbersOf(result)).toBe(await unbrokenNumbers());
});

test('a run in progress is shown as running, and cannot be deleted', async () => {
  const waiting = `import { existsSync } from 'node:fs';
    export default { name: 'waiting', async allocate() { while (existsSync('hold')) await new Promise((go) => setTimeout(go, 20)); return { A0: 1 }; } };`;
  const folder = folderWith({ 'waiting.js': waiting, hold: '' });
  writeFiles(folder, { 'study.json': { ...small, strategies: ['./waiting.js'], timeout: 100 } });
  const { output, done } = startCli(folder, ...RUN);
  await until(() => output.stderr.includes('Testing'));
  expect((await cliJson(folder, 'runs')).runs).toMatchObject([{ status: 'running' }]);
  expect(await cli(folder, 'runs', '--delete', '1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('still running'),
  });
  rmSync(join(folder, 'hold'));
  expect((await done).status).toBe(0);
  expect(existsSync(join(folder, 'reports/study-1.html'))).toBe(true);
});
