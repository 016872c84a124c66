import { describe, expect, test } from 'vitest';
import { allocate, runStudy } from '../../src/index.js';
import { expectClose } from '../backtest/support.js';
import { byName, cliJson, datesEvery, folderWith, randomData } from '../helpers.js';

const dates = datesEvery(7, 6);
const data = {
  dates,
  prices: { A: [10, 11, 12, 9, 10, 12], B: [20, 20, 22, 22, 11, 11], C: [null, null, null, 5, 10, 10] },
};
const book = (rows, keys) => ({
  dates: Object.keys(rows).map((t) => dates[t]),
  assets: ['A', 'B', 'C'],
  values: Object.values(rows),
  ...keys,
});
const studyOf = (s, rules, use = 'weights', params = { series: 's' }) => ({
  data,
  window: 0,
  series: { s },
  strategies: [{ use, params }],
  ...rules,
});
async function run(...parts) {
  const { strategies, warnings } = await runStudy(studyOf(...parts));
  return { ...strategies[0], codes: warnings.map(({ code }) => code) };
}

describe('weights', () => {
  test('is cash before the first row, buys each row once, and borrows the remainder', async () => {
    const { wealth, rebalances, codes } = await run(book({ 1: [1.1, null, null], 3: [0, -0.5, 1] }));
    expectClose(wealth, [100, 100, 110, 80, 180, 180]);
    expect(rebalances.map(({ turnover }) => turnover && 'trade')).toEqual([null, null, 0, 'trade', 0]);
    expect(rebalances.map(({ expected }) => expected)).toEqual(Array(5).fill(null));
    expect(codes).toContain('NO_WEIGHTS_YET');
  });

  test('tries a row again until its assets are listed, but not once it is too old', async () => {
    const rows = { 0: [1, 0, 0], 1: [0, 0, 1] };
    const statuses = async (keys) =>
      (await run(book(rows, keys))).rebalances.map(({ status, weights }) => `${status} ${weights[2]}`);
    expect(await statuses({})).toEqual(['ok 0', 'fallback 0', 'fallback 0', 'ok 1', 'ok 1']);
    expect(await statuses({ maxAge: 7 })).toEqual(['ok 0', 'fallback 0', 'fallback 0', 'ok 0', 'ok 0']);
  });

  test('waits out a lag, pays its costs and invests a deposit', async () => {
    const rules = { rebalance: { lag: 1 }, costs: { bps: 100 }, flows: [{ date: dates[2], amount: 12 }] };
    const { wealth } = await run(book({ 0: [1, 0, 0] }), rules);
    const shares = 100 / 1.01 / 11 + 12 / 1.01 / 12;
    expectClose(wealth, [100, 100, (100 / 1.01 / 11) * 12, shares * 9, shares * 10, shares * 12]);
  });

  test('is cut back to stated bounds only, even to caps that could not fill the account', async () => {
    const { rebalances, codes } = await run(book({ 0: [1.5, -0.5, 0] }), { constraints: { maxWeight: 0.2 } });
    expect(rebalances[0].weights).toEqual([0.2, -0.5, 0]);
    expect(codes).toContain('WEIGHTS_CHANGED');
  });

  test('sells everything on an empty row, passes over cash, and doubts percentages', async () => {
    const emptied = await run(book({ 0: [1, 0, 0], 2: [null, null, null] }));
    expectClose(emptied.wealth, [100, 110, 120, 120, 120, 120]);
    expect(emptied.codes).toContain('EMPTY_WEIGHTS');
    const withCash = await run({ dates: [dates[0]], values: { a: [0.5], Cash: [0.5], Unused: [0] } });
    expect(withCash.rebalances[0]).toMatchObject({ status: 'ok', weights: [0.5, 0, 0] });
    expect((await run(book({ 0: [60, 40, 0] }))).codes).toContain('UNIT_SLIP');
  });

  test("gives today's row in allocate", async () => {
    const { strategies } = await allocate(studyOf(book({ 0: [1, 0, 0], 5: [0, 0.22, 0] })), {
      holdings: { shares: { A: 25 }, cash: 700 },
    });
    expect(strategies[0].orders.map(({ asset, shares }) => [asset, shares])).toEqual([
      ['A', -25],
      ['B', 20],
    ]);
  });

  test('says so where it holds an account that is not like its own', async () => {
    const { strategies, warnings } = await allocate(studyOf(book({ 0: [1, 0, 0] })), {
      holdings: { shares: { B: 5 } },
    });
    expect([strategies[0].orders, warnings.at(-1).code]).toEqual([[], 'HOLDS_TODAY']);
  });

  test('takes one flag on the command line', async () => {
    const folder = folderWith({
      'prices.csv': `Date,A,B\n${dates.map((date, t) => `${date},${data.prices.A[t]},${data.prices.B[t]}`).join('\n')}`,
      'mine.csv': `date,asset,weight\n${dates[0]},A,1\n${dates[2]},B,1\n`,
    });
    const result = await cliJson(folder, 'run', 'prices.csv', '--weights', 'mine.csv');
    expectClose(byName(result, 'mine').wealth, [100, 110, 120, 120, 60, 60]);
    const late = await cliJson(folder, 'run', 'prices.csv', '--weights', 'mine.csv', '--set', 'series.mine.delay=1');
    expectClose(byName(late, 'mine').wealth.slice(0, 3), [100, 100, (100 * 12) / 11]);
  });
});

test('proportional counts missing and negative values as 0, and fails where all are', async () => {
  const { rebalances } = await run(book({ 0: [1, 3, 9], 1: [-1, null, null], 2: [0, 0, null] }), {}, 'proportional');
  expect(rebalances.map(({ status, weights }) => [status, ...weights])).toEqual([
    ['ok', 0.25, 0.75, 0],
    ['ok', 0, 1, 0],
    ['fallback', 0, 1, 0],
    ['ok', 0, 0, 1],
    ['ok', 0, 0, 1],
  ]);
});

describe('long-short', () => {
  test('keeps its legs apart in a tie, and fails with too few scores', async () => {
    const { rebalances, wealth } = await run(
      book({ 0: [1, 1, 1], 2: [null, 2, null] }, { maxAge: 7 }),
      {},
      'long-short',
      { by: { series: 's' }, count: 1 },
    );
    expect(rebalances[0].weights).toEqual([1, -1, 0]);
    expect(wealth[1]).toBeCloseTo(110, 10);
    expect(rebalances[2].reason).toMatch(/Only 1 asset has a score/);
  });

  test('leaves a cash asset out of its legs', async () => {
    const { rebalances } = await run(book({ 0: [1, 1, 1] }), { window: 2, cashAsset: 'Cash' }, 'long-short', {
      by: 'volatility',
      count: 1,
    });
    expect(rebalances[0].weights).toEqual([-1, 1, 0, 1]);
  });

  test('scores the returns as they were, whatever the scenarios', async () => {
    const strategies = [
      {
        use: 'long-short',
        params: { by: 'return', count: 2 },
        grid: { 'estimator.scenarios': ['historical', 'recentred'] },
      },
    ];
    const estimator = { mean: { equilibrium: 'equal' } };
    const result = await runStudy({ data: randomData(1, 30, 6), window: 10, estimator, strategies });
    expect(result.strategies[1].wealth).toEqual(result.strategies[0].wealth);
  });
});

describe('window: 0', () => {
  test('buys at the first price, of the data and of a late listing', async () => {
    const { dates: tested, strategies } = await runStudy({
      data,
      window: 0,
      riskFree: 0.03,
      strategies: ['equal-weight'],
    });
    expect(tested).toEqual(dates);
    const { wealth } = strategies[0];
    expect(wealth[1]).toBeCloseTo(105, 10);
    expect(wealth[4] / wealth[3]).toBeCloseTo((10 / 9 + 0.5 + 2) / 3, 12);
  });

  test('leaves the numbers of a strategy with a window as they are', async () => {
    const study = { data, window: 2, strategies: ['inverse-volatility'] };
    const mixed = await runStudy({ ...study, strategies: [...study.strategies, { use: 'equal-weight', window: 0 }] });
    expect(mixed.strategies[0].wealth).toEqual((await runStudy(study)).strategies[0].wealth);
    expect(mixed.strategies[1].rebalances[1].weights[2]).toBe(1 / 3);
  });

  test.each([{ periods: 3 }, { blockLength: 2 }])('serves in universes of %j', async (keys) => {
    const { universes } = await runStudy({
      data: { ...data, assets: ['A', 'B'] },
      window: 0,
      universes: { count: 4, ...keys },
      strategies: ['buy-and-hold'],
    });
    expect(universes.strategies[0].metrics.totalReturn.median).toBeTypeOf('number');
  });

  test.each([
    [{ strategies: ['cvar'] }, /window is 0, but cvar needs past returns/],
    [{ cash: { volatilityTarget: 0.1 } }, /volatilityTarget/],
    [{ strategies: [{ use: 'long-short', params: { by: 'return', count: 1 } }] }, /long-short.*periods.*window has 0/],
    [{ frontiers: [{}] }, /frontier needs past returns/],
    [{ window: 1 }, /at least 2, or 0/],
    [
      { series: { s: { dates: [dates[0]], values: { AA: [1] } } } },
      /names "AA", which is not in the data. Did you mean "A"/,
    ],
    [{ series: { t: book({ 0: [1, 0, 0] }) } }, /names the series "s"/],
  ])('refuses %j', async (keys, message) => {
    await expect(runStudy(studyOf(book({ 0: [1, 0, 0] }), keys))).rejects.toThrow(message);
  });
});
