import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as core from '../src/core.js';
import * as node from '../src/index.js';
import { DOW30, folderWith, numbersOf, randomData } from './helpers.js';

const ON_ARRAYS = {
  data: randomData(1, 60, 4),
  window: 20,
  costs: { bps: 10 },
  strategies: ['cvar', 'min-variance', 'tuned'],
};
const PRICES = readFileSync(DOW30);

test('exports all that the package does, but for what needs a database', () => {
  expect(
    Object.keys(node)
      .filter((name) => !(name in core))
      .sort(),
  ).toEqual(['compareRuns', 'loadRun']);
  expect(Object.keys(core).filter((name) => !(name in node))).toEqual([]);
});

test('a study on arrays gives the result that it gives on Node, with universes and frontiers', async () => {
  const study = { ...ON_ARRAYS, universes: { count: 2, assets: 3 }, frontiers: [{ points: 3 }] };
  expect(await core.runStudy(study)).toEqual(await node.runStudy(study, { workers: 2 }));
});

describe('files', () => {
  const files = {
    'study.yaml': `
      data: { file: ./prices/, frequency: monthly, assets: [KO, IBM, XOM], membership: members.csv }
      window: 36
      riskFree: { file: rates.csv, unit: percent }
      benchmark: { file: prices/dow30.csv.gz, column: GE }
      strategies: [cvar]`,
    'prices/dow30.csv.gz': gzipSync(PRICES),
    'members.csv': 'asset,from,to\nKO,,\nIBM,1996-01-01,\nXOM,,1999-06-30\n',
    'rates.csv': ['date,rate', ...Array.from({ length: 12 }, (_, k) => `${1990 + k}-01-02,${3 + k / 4}`)].join('\n'),
    'holdings.csv': 'asset,shares\nKO,100\ncash,5000\n',
  };

  test('serve as the study, a folder of prices, the membership, the rate and the benchmark', async () => {
    const onDisk = await node.runStudy(join(folderWith(files), 'study.yaml'));
    const inMemory = await core.runStudy('study.yaml', { files });
    expect(numbersOf(inMemory)).toBe(numbersOf(onDisk));
    expect(inMemory).toMatchObject({ title: 'study', dataHash: onDisk.dataHash, benchmark: onDisk.benchmark });
  });

  test('serve as holdings', async () => {
    const folder = folderWith(files);
    const onDisk = await node.allocate(join(folder, 'study.yaml'), { holdings: join(folder, 'holdings.csv') });
    expect(onDisk.strategies[0].orders).not.toEqual([]);
    expect((await core.allocate('study.yaml', { files, holdings: 'holdings.csv' })).strategies).toEqual(
      onDisk.strategies,
    );
  });

  test('serve as series to evaluate, also as an ArrayBuffer', async () => {
    const study = (file) => ({ data: { file, assets: ['KO', 'IBM'], frequency: 'monthly' } });
    const { comparisons } = await core.evaluateReturns(study('p.csv'), {
      files: { 'p.csv': new Uint8Array(PRICES).buffer },
    });
    expect(comparisons).toEqual((await node.evaluateReturns(study(DOW30))).comparisons);
  });
});

test.each([
  [{ data: 'price.csv' }, 'FILE_NOT_FOUND', 'Did you mean "prices.csv"?'],
  [{ data: 'blob.csv' }, 'CANNOT_READ', 'Give its bytes or its text'],
  [{ data: { symbols: ['KO'] } }, 'NO_DOWNLOADS', 'Give a file instead'],
  [{ strategies: ['./mine.ts'] }, 'BAD_PLUGIN', 'strategies[0].use: A plugin file cannot be loaded here'],
  [{ solver: 'highs' }, 'NO_HIGHS', 'was not handed in'],
])('%j is refused by name', async (keys, code, words) => {
  const run = core.runStudy(
    { ...ON_ARRAYS, ...keys },
    { files: { 'prices.csv': PRICES, 'blob.csv': new Blob([PRICES]) } },
  );
  await expect(run).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test('highs can be handed in', async () => {
  const study = { ...ON_ARRAYS, strategies: ['cvar'], solver: 'highs' };
  const result = await core.runStudy(study, { highs: await createRequire(import.meta.url)('highs')() });
  expect(new Set(result.strategies[0].rebalances.map(({ solver }) => solver))).toEqual(new Set(['highs']));
  expect(numbersOf(result)).toBe(numbersOf(await node.runStudy(study)));
});

test.each([
  ['createModel', new TypeError('It is not loaded')],
  ['run', new WebAssembly.RuntimeError('Aborted()')],
  ['run', new Error('std::bad_alloc')],
])('a highs that breaks in %s with %s stops the run, and fails no date', async (method, error) => {
  const fail = () => {
    throw error;
  };
  const model = { options: { set() {} }, passModel() {}, addRow() {}, run: fail, dispose: fail };
  const highs = { createModel: method === 'run' ? () => model : fail };
  await expect(core.runStudy({ ...ON_ARRAYS, solver: 'highs' }, { highs })).rejects.toMatchObject({
    code: 'SOLVER_UNAVAILABLE',
    message: expect.stringContaining(error.message),
  });
});

test('a timer gets its turn during a walk, and can stop the run', async () => {
  const controller = new AbortController();
  const stopping = core.defineStrategy({
    name: 'busy',
    allocate() {
      setTimeout(() => controller.abort(new Error('Cancelled')));
      for (const end = performance.now() + 60; performance.now() < end;);
      return 'hold';
    },
  });
  await expect(core.runStudy({ ...ON_ARRAYS, strategies: [stopping] }, { signal: controller.signal })).rejects.toThrow(
    'Cancelled',
  );
});
