import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defineStrategy, runStudy } from '../../src/index.js';
import { cliJson, folderWith, numbersOf, randomData, ROOT } from '../helpers.js';

const base = { data: randomData(1, 40, 3), window: 10, strategies: ['cvar'] };
const mine = defineStrategy({ name: 'mine', allocate: () => [0.2, 0.3, 0.5] });
const file = join(ROOT, 'data', 'dow30.csv');

test.each([
  [{ rebalance: 'monthly' }, { rebalance: { every: 'month' } }],
  [{ rebalance: 4 }, { rebalance: { every: 4 } }],
  [{ rebalance: { every: 'quarterly' } }, { rebalance: { every: 'quarter' } }],
  [{ rebalance: 'daily' }, {}],
  [{ flows: [{ every: 'monthly', amount: 5 }] }, { flows: [{ every: 'month', amount: 5 }] }],
  [
    { data: file, start: '2000-12-01' },
    { data: { file }, start: '2000-12-01' },
  ],
  [{ strategies: [mine] }, { strategies: [{ use: mine }] }],
  [
    { rebalance: { lag: 1 }, strategies: [{ use: 'cvar', rebalance: 'month' }] },
    { rebalance: { lag: 1 }, strategies: [{ use: 'cvar', rebalance: { every: 'month' } }] },
  ],
])('%j gives what its long form does', async (short, long) => {
  expect(numbersOf(await runStudy({ ...base, ...short }))).toBe(numbersOf(await runStudy({ ...base, ...long })));
});

test('--set adds to a short form, and inspect reads one', async () => {
  const short = { ...base, data: file, rebalance: 'monthly', start: '2000-10-02' };
  const folder = folderWith({ 's.json': short });
  const long = { ...short, data: { file, assets: ['KO'] }, rebalance: { every: 'month', lag: 1 } };
  const result = await cliJson(folder, 'run', 's.json', '--set', 'rebalance.lag=1', '--set', 'data.assets=[KO]');
  expect(numbersOf(result)).toBe(numbersOf(await runStudy(long)));
  expect(await cliJson(folder, 'inspect', 's.json')).toEqual(await cliJson(folder, 'inspect', file));
});

test.each([
  [{ strategies: ['hrp'] }, /"hierarchical-risk-parity".*"tailwalk strategies"/],
  [{ strategies: ['momentum'] }, /strategy\. "tailwalk strategies" lists them all/],
  [{ start: base.data.dates[5] }, /too early.*set window to 6 or less/],
  [{ lag: 1 }, /belongs under rebalance/],
  [{ data: { file, frequncy: 'weekly' } }, /Did you mean "frequency"/],
])('%j is refused with a way forward', (change, words) =>
  expect(runStudy({ ...base, ...change })).rejects.toThrow(words),
);
