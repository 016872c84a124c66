import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareRuns, loadRun, runStudy } from '../../../src/index.js';
import { cli, folderWith, query, randomData } from '../../helpers.js';
import { textOf } from '../../report/read.js';

const data = { ...randomData(1, 200, 4), maxGap: 0 };
data.returns.slice(150).forEach((row) => (row[3] = NaN));
const study = {
  data,
  window: 10,
  riskFree: 0.04,
  costs: { bps: 20, delistingLoss: 0.3 },
  rebalance: { every: 3, lag: 1 },
  flows: [{ every: 'quarter', amount: 5 }],
  evaluation: { resamples: 499 },
  strategies: [
    { use: 'equal-weight', cash: { reserve: 0.2 } },
    { use: 'mean-variance', constraints: { minWeight: -0.5 } },
    { use: 'min-variance', costs: { managementFee: 0.01 } },
  ],
};
const attributionsOf = ({ strategies }) => strategies.map(({ attribution }) => attribution);
const newDatabase = () => join(folderWith(), 'tailwalk.db');

test('is the same on threads, when reused and when read back', async () => {
  const whole = attributionsOf(await runStudy(study, { workers: 1 }));
  const db = newDatabase();
  expect(attributionsOf(await runStudy(study, { db, workers: 2 }))).toEqual(whole);
  expect(attributionsOf(await runStudy(study, { db }))).toEqual(whole);
  expect(await query(db, 'SELECT count(*) AS tracks FROM tracks')).toEqual([{ tracks: 3 }]);
  expect(attributionsOf(await loadRun(db, 2))).toEqual(whole);
});

test('adds up in SQL and in an export', async () => {
  const db = newDatabase();
  const { strategies } = await runStudy(study, { db });
  const [{ name, wealth, attribution }] = strategies;
  const [{ paid }] = await query(db, 'SELECT sum(flow) AS paid FROM periods WHERE track_id = 1');
  const sql = 'SELECT sum(amount) AS total, count(asset) AS assets FROM attribution WHERE strategy = ?';
  expect(await query(db, sql, name)).toEqual([{ total: expect.closeTo(wealth.at(-1) - 100 - paid, 9), assets: 4 }]);

  const { stdout } = await cli(join(db, '..'), 'export', '--table', 'attribution', '--format', 'json');
  const { columns, rows } = JSON.parse(stdout);
  expect(columns.join()).toBe(
    'strategy,startingValue,flows,gains,interest,costs,finalValue,gains.A0,gains.A1,gains.A2,gains.A3',
  );
  const [, start, flows, gains, interest, costs, finalValue, ...assets] = rows[0];
  expect({ assets, cash: interest, costs }).toEqual(attribution);
  expect(start + flows + gains + interest - costs).toBeCloseTo(finalValue, 9);
});

test.each([
  ['shorts and a reserve', study],
  ['a cashAsset', { ...study, cashAsset: 'Cash', strategies: study.strategies.with(0, 'equal-weight') }],
])('is worked out from the trades of an earlier release, with %s, unless there was a fee', async (_, given) => {
  const db = newDatabase();
  const close = (value) => expect.closeTo(value, 9);
  const [first, second] = attributionsOf(await runStudy(given, { db })).map(({ assets, cash, costs }) => ({
    assets: assets.map(close),
    cash: close(cash),
    costs: close(costs),
  }));
  await query(db, 'UPDATE tracks SET gains = NULL, interest = NULL, costs = NULL');
  const out = `${db}.html`;
  expect(attributionsOf(await loadRun(db, 1, { out }))).toEqual([first, second, null]);
  expect(textOf(readFileSync(out, 'utf8'))).toContain('no gains by asset for min-variance: an earlier release');
});

test("a comparison puts it in the order of all the runs' assets, and drops that of a run that it cuts", async () => {
  const db = newDatabase();
  const one = { ...study, flows: [], strategies: ['equal-weight'] };
  await runStudy({ ...one, data: { dates: data.dates, returns: { A2: data.returns.map((row) => row[2]) } } }, { db });
  const [{ assets, ...rest }] = attributionsOf(await runStudy(one, { db }));
  await runStudy({ ...one, window: 5 }, { db });
  const [narrow, wide, cut] = attributionsOf(await compareRuns(db, [1, 2, 3]));
  expect(narrow.assets.slice(1)).toEqual([0, 0, 0]);
  expect(wide).toEqual({ assets: [2, 0, 1, 3].map((j) => assets[j]), ...rest });
  expect(cut).toBeNull();
});

test("the contributions that users' queries read add up to the gross returns", async () => {
  const db = join(folderWith(), 'runs.db');
  await runStudy({ ...study, cashAsset: 'Cash', strategies: ['equal-weight'] }, { db });
  const [{ parts, whole }] = await query(
    db,
    `SELECT (SELECT sum(value) FROM tracks, json_each(contributions)) AS parts,
      (SELECT sum(gross_return) FROM periods) AS whole`,
  );
  expect(parts).toBeCloseTo(whole, 10);
});
