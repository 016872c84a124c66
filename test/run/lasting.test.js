import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { expectClose } from '../backtest/support.js';
import { cli, cliJson, datesEvery, folderWith, numbersOf, query, randomData, weekdays } from '../helpers.js';

const monthEnds = (count) =>
  Array.from({ length: count }, (_, t) => new Date(Date.UTC(2001, t + 1, 0)).toISOString().slice(0, 10));
const yearEnds = (count) => Array.from({ length: count }, (_, t) => `${2001 + t}-12-31`);
const oneAsset = (dates, returnOf) => ({ dates, returns: { A: dates.map((_, t) => returnOf(t)) } });
const base = { window: 0, strategies: ['equal-weight'] };
const lastingOf = async (study) => (await runStudy({ ...base, ...study }, { workers: 1 })).universes.lasting;

test('the odds agree with those of all the paths of a coin', async () => {
  const lasts = (wealth, left) =>
    left === 0
      ? 1
      : wealth <= 14
        ? 0
        : (lasts((wealth - 14) * 1.25, left - 1) + lasts((wealth - 14) * 0.9, left - 1)) / 2;
  const exact = lasts(100, 10);
  const { histories, years, withdraws, strategies } = await lastingOf({
    data: oneAsset(yearEnds(7), (t) => (t % 2 ? 0.25 : -0.1)),
    flows: [{ every: 'year', amount: -14 }],
    universes: { count: 1000, periods: 10, blockLength: 1 },
  });
  const [{ odds, lasted, counted, interval, solvent, earliestEnd, realWealth }] = strategies;
  expect([histories, counted, withdraws, realWealth]).toEqual([1000, 1000, true, null]);
  expect(years).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(Math.abs(exact - 0.5)).toBeLessThan(0.3);
  // Three standard errors at the most.
  for (const k of years) expect(Math.abs(solvent[k] - lasts(100, k))).toBeLessThan(0.048);
  expect([odds, solvent.at(-1)]).toEqual([lasted / 1000, odds]);
  // Five bad years leave 7.45, which the sixth withdrawal takes.
  expect(earliestEnd).toBe(5);
  // Wilson's bounds are the odds from which the count lies 1.96 standard errors away.
  for (const p of Object.values(interval))
    expect(Math.abs(odds - p) / Math.sqrt((p * (1 - p)) / 1000)).toBeCloseTo(1.959964, 5);
});

test('interest and inflation are drawn with the returns of their period', async () => {
  // In every year the asset and cash both earn just that year's inflation, so real wealth falls by the real withdrawal.
  const dates = yearEnds(6);
  const rates = [0.01, 0.02, 0.3, -0.05, 0.1, 0];
  const CPI = rates.map((_, t) => rates.slice(0, t + 1).reduce((level, rate) => level * (1 + rate), 100));
  const { years, strategies } = await lastingOf({
    data: { dates, returns: { A: rates, RF: rates } },
    riskFree: { column: 'RF' },
    series: { cpi: { dates, values: { CPI } } },
    inflation: { series: 'cpi' },
    flows: [{ every: 'year', amount: -4.5, indexed: true }],
    strategies: [{ use: 'equal-weight', cash: { reserve: 0.5 } }],
    universes: { count: 30, periods: 25, blockLength: 2 },
  });
  const [{ wealth, realWealth, odds, earliestEnd, interval }] = strategies;
  const expected = years.map((year) => Math.max(0, 100 - 4.5 * year));
  for (const values of Object.values(realWealth)) expectClose(values, expected, 2);
  expect(wealth.p95[10]).toBeGreaterThan(1.5 * wealth.p5[10]);
  expect([odds, interval.lower, earliestEnd]).toEqual([0, 0, 22]);
});

test('an index that is published quarterly gives every monthly history its steady inflation', async () => {
  const dates = monthEnds(60);
  const published = dates.filter((_, t) => t % 3 === 0);
  const CPI = published.map((date) => 1.05 ** ((Date.parse(date) - Date.parse(dates[0])) / 864e5 / 365.25));
  const { universes } = await runStudy({
    ...base,
    data: oneAsset(dates, () => 0),
    series: { cpi: { dates: published, values: { CPI } } },
    inflation: { series: 'cpi' },
    universes: { count: 20, periods: 240, blockLength: 1 },
  });
  const { min, max } = universes.strategies[0].metrics.realCagr;
  expectClose([min, max], [1 / 1.05 - 1, 1 / 1.05 - 1], 3);
  expect(universes.lasting).toBeNull();
});

test.each([
  ['daily with holidays', weekdays(540).filter((_, t) => t % 29 !== 28), 252],
  ['weekly', datesEvery(7, 90).slice(20), 52],
  ['weekly, ending on a Tuesday', [...datesEvery(7, 90).slice(20), '2002-09-24'], 52],
  ['monthly', monthEnds(17), 12],
  ['quarterly', monthEnds(30).filter((_, t) => t % 3 === 2), 4],
])('ten years of %s data have ten yearly withdrawals', async (_, dates, periodsPerYear) => {
  const { years, strategies } = await lastingOf({
    data: oneAsset(dates, () => 0),
    flows: [
      { every: 'year', amount: -5 },
      { every: 'quarter', amount: -1 },
    ],
    universes: { count: 1, periods: 10 * periodsPerYear, blockLength: 2 },
  });
  expect([years.at(-1), years.length <= 61]).toEqual([10, true]);
  expect(strategies[0].wealth.median.at(-1)).toBeCloseTo(100 - 50 - 40, 10);
});

describe('dated flows', () => {
  const data = oneAsset(monthEnds(37), () => 0);

  test('fall at the same time in every history, also past the end of the data', async () => {
    for (const [periods, withdrawal, last, withdraws, where] of [
      [12, { date: '2003-01-31', amount: -1 }, 120, false, 'bootstrapped histories'],
      [60, { every: 'month', amount: -1, from: '2005-01-01' }, 108, true, 'real data'],
    ]) {
      const study = { ...base, data, flows: [{ date: '2001-07-31', amount: 20 }, withdrawal] };
      const { universes, warnings } = await runStudy({ ...study, universes: { count: 5, periods, blockLength: 3 } });
      const { p5, p95 } = universes.lasting.strategies[0].wealth;
      expect([p5[6], p95[6], p5[7], p5.at(-1), universes.lasting.withdraws]).toEqual([100, 100, 120, last, withdraws]);
      const unpaid = warnings.filter(({ code }) => code === 'FLOW_NOT_PAID');
      expect(unpaid.map(({ message }) => message)).toEqual([expect.stringContaining(where)]);
    }
  });

  test.each([
    [{ universes: { count: 2, periods: 60 } }, /add blockLength/],
    [{ universes: { count: 2, periods: 1201, blockLength: 2 } }, /over 100 years/],
    [{ universes: { count: 2, periods: 100, blockLength: 50 } }, /blockLength is 50/],
    [{ flows: [{ date: '2030-01-01', amount: 1 }] }, /never paid.*to 2005-12/],
    [
      {
        series: { cpi: { dates: ['1990-01-31', '1990-02-28'], values: { CPI: [1, 2] } } },
        inflation: { series: 'cpi' },
        flows: [{ every: 'year', amount: -1, indexed: true }],
      },
      /no inflation to draw/,
    ],
  ])('%j is refused', async (change, words) => {
    await expect(lastingOf({ data, universes: { count: 2, periods: 60, blockLength: 2 }, ...change })).rejects.toThrow(
      words,
    );
  });
});

test('a history in which a strategy fails lowers its odds, and is not in its fan', async () => {
  const picky = { name: 'picky', allocate: ({ window }) => (window.returns.at(-1) > 0.5 ? { A: NaN } : { A: 1 }) };
  const { universes } = await runStudy({
    data: oneAsset(monthEnds(30), (t) => (t === 20 ? 0.6 : 0)),
    window: 2,
    onFailure: 'stop',
    flows: [{ every: 'month', amount: -1 }],
    strategies: [picky],
    universes: { count: 30, blockLength: 1 },
  });
  const [{ counted, odds, wealth }] = universes.lasting.strategies;
  expect(counted).toBe(30 - universes.strategies[0].failed);
  expect([counted > 0 && counted < 30, odds, wealth.p95.at(-1)]).toEqual([true, counted / 30, 72]);
});

test('a strategy that can only fall back in the histories has no odds', async () => {
  const returns = Array.from({ length: 30 }, (_, t) => [0.01, t < 10 ? null : 0.02]);
  const { universes } = await runStudy({
    data: { dates: monthEnds(30), assets: ['A', 'late'], returns },
    window: 2,
    flows: [{ every: 'month', amount: -1 }],
    strategies: [{ use: 'fixed-weights', params: { weights: { late: 1 } } }],
    universes: { count: 5, blockLength: 3 },
  });
  expect(universes.lasting.strategies.map(({ odds }) => odds)).toEqual([null, 1]);
});

describe('a plan with lags, costs, cash and a tuned strategy', () => {
  const data = randomData(5, 48, 3, monthEnds(48));
  const cpi = { dates: data.dates, values: { CPI: data.dates.map((_, t) => 100 + t + (t % 5)) } };
  const study = {
    data,
    window: 12,
    series: { cpi },
    inflation: { series: 'cpi' },
    riskFree: 0.02,
    costs: { bps: 10 },
    flows: [{ every: 'month', amount: -0.9, indexed: true }],
    strategies: [
      { use: 'min-variance', rebalance: { lag: 1 } },
      { use: 'equal-weight', cash: { reserve: 0.3 } },
      { use: 'tuned', params: { warmup: 6 } },
    ],
    benchmark: 'equal-weight',
    universes: { count: 12, periods: 84, blockLength: 6 },
  };

  test('gives the same on threads and when it is reused, with no warning that the money ran out', async () => {
    const db = join(folderWith(), 'runs.db');
    const once = await runStudy(study, { workers: 1 });
    const { strategies } = once.universes.lasting;
    expect(strategies.map(({ counted, lasted }) => [counted, lasted > 0 && lasted < 12])).toEqual(
      Array(3).fill([12, true]),
    );
    expect(once.warnings).toEqual([]);
    await runStudy({ ...study, universes: { ...study.universes, count: 5 } }, { db, workers: 2 });
    expect(numbersOf(await runStudy(study, { db, workers: 2 }))).toBe(numbersOf(once));
  });

  test('is shown in the terminal, and opens from the database with or without its fan', async () => {
    const folder = folderWith({ 'study.json': study });
    const { stdout } = await cli(folder, 'run', 'study.json', '--workers', '1');
    expect(stdout).toMatch(/After 7 years, in 12 bootstrapped histories[^]*Odds of[^]*^tuned +[\d.]+% +[\d.]+% to/m);
    const { universes } = await cliJson(folder, 'run', 'study.json', '--workers', '1');
    expect((await cliJson(folder, 'report', '1')).universes).toEqual(universes);
    await query(join(folder, 'tailwalk.db'), "UPDATE runs SET universes = json_remove(universes, '$.fan')");
    expect((await cliJson(folder, 'report', '1')).universes.lasting).toBeNull();
  });
});
