import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRun, runStudy } from '../../../src/index.js';
import { diskFiles, runOnNode } from '../../../src/node/index.js';
import { planStudy, StudyDocument } from '../../../src/study/index.js';
import { cli, cliJson, folderWith, numbersOf, query, randomData } from '../../helpers.js';

const data = { ...randomData(1, 50, 4), maxGap: 0 };
data.returns = data.returns.map(([a, b, ...rest], t) => [t < 20 ? null : a, t > 40 ? null : b, ...rest]);
const caps = Array.from({ length: 101 }, (_, k) => 0.5 + k / 200);
const study = {
  data,
  window: 12,
  costs: { bps: 10 },
  rebalance: { lag: 1 },
  constraints: { maxTurnover: 0.05 },
  flows: [{ every: 'quarter', amount: 5 }],
  cash: { reserve: 0.1 },
  evaluation: { resamples: 499 },
  strategies: [
    'min-variance',
    { use: 'equal-weight', grid: { 'constraints.maxWeight': caps } },
    'cvar',
    'wang',
    { use: 'tuned', params: { among: ['cvar', 'wang'] } },
  ],
};

test('a stored sweep holds only the weights that are followed or shown, also where it is reused', async () => {
  const db = join(folderWith(), 'runs.db');
  const plan = await planStudy(new StudyDocument(study, diskFiles('.')), 'test');
  const whole = (await runOnNode(plan, { workers: 1 })).run.strategies;
  expect([...whole[0].rebalances].some(({ tradedWeights }) => tradedWeights)).toBe(true);
  for (const workers of [2, 1]) {
    const { run } = await runOnNode(plan, { db, workers }, { weightsOf: ({ run }) => [run.strategies[0]] });
    const holders = run.strategies.filter(({ rebalances }) => rebalances.hasWeights);
    expect(holders.map(({ name }) => name)).toEqual(['min-variance', 'cvar', 'wang']);
    expect([...holders[0].rebalances]).toEqual([...whole[0].rebalances]);
    expect(() => run.strategies[1].rebalances.get(0)).toThrow('left in the database');
  }
});

test('its report is the one that all the weights give, and its JSON has them all', async () => {
  const folder = folderWith({ 'study.json': study });
  expect(await cli(folder, 'run', 'study.json', '--workers', '1', '--out', 'run.html')).toMatchObject({ status: 0 });
  const stored = await loadRun(join(folder, 'tailwalk.db'), 1, { out: join(folder, 'stored.html') });
  const [page, again] = ['run.html', 'stored.html'].map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(page === again).toBe(true);
  expect(page).toContain('Weights of min-variance');
  expect(numbersOf(await cliJson(folder, 'run', 'study.json'))).toEqual(numbersOf(stored));
});

test('a walk whose rows come in several pieces is stored whole', async () => {
  const db = join(folderWith(), 'runs.db');
  // It is not resumable, so it comes back at once.
  const even = { name: 'even', allocate: ({ window }) => window.assets.map(() => 1 / window.assets.length) };
  const result = await runStudy({ data: randomData(2, 302, 301), window: 2, strategies: [{ use: even }] }, { db });
  expect(numbersOf(await loadRun(db))).toEqual(numbersOf(result));
  const sql = (view) => `SELECT count(*) AS count FROM ${view} WHERE strategy = 'even'`;
  for (const view of ['weights', 'trades']) expect(await query(db, sql(view))).toEqual([{ count: 300 * 301 }]);
});

test('any text in a reason is stored', async () => {
  const db = join(folderWith(), 'runs.db');
  const text = 'A "quote", a \\, a\nline, é, 😀 and half of it: ';
  const failing = { name: 'failing', allocate: () => Promise.reject(new Error(`${text}\ud83d`)) };
  await runStudy({ data, window: 12, strategies: [{ use: failing }] }, { db });
  const reasons = await query(db, "SELECT DISTINCT reason FROM rebalances WHERE status = 'fallback'");
  expect(reasons).toEqual([{ reason: `${text}\ufffd` }]);
});
