import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allocate, runStudy } from '../../src/index.js';
import { byName, dataOf, folderWith, numbersOf, randomData } from '../helpers.js';
import { expectClose, walk } from './support.js';

const data = randomData(3, 60, 3);
const { dates } = data;
const indexOf = (growth) => ({ dates, values: { CPI: dates.map((_, t) => 50 * growth ** t) } });
const prices = { series: { cpi: indexOf(1.01) }, inflation: { series: 'cpi' } };
const both = [
  { every: 'month', amount: -2, indexed: true },
  { every: 'quarter', share: -0.02 },
];

test('a share is of the wealth before any flow, whatever their order', async () => {
  const rising = dataOf([0.1], [0.1], [0.1]);
  const date = rising.dates[2];
  const flows = [
    { date, amount: 50 },
    { date, share: -0.1 },
    { date, share: -0.2 },
  ];
  const { wealth } = await walk({ data: rising, flows });
  expectClose(wealth, [100, 110, (110 + 50 - 33) * 1.1, (110 + 50 - 33) * 1.21]);
});

test('shares that add up to all of the wealth, or more, empty the account', async () => {
  const rising = dataOf([0.1], [0.1], [0.1]);
  for (const shares of [[-1], [-0.7, -0.2, -0.1], [-0.1, -0.2, -0.7], [-0.3, -0.3, -0.3, -0.1], [-0.6, -0.6]]) {
    const flows = shares.map((share) => ({ date: rising.dates[2], share }));
    const { status, wealth, periods } = await walk({ data: rising, flows });
    expect([status, wealth[2], periods[1].flow]).toEqual(['ruined', 0, -wealth[1]]);
  }
});

test('an indexed amount follows the index as it was known, from the first date', async () => {
  const flows = [{ date: dates[20], amount: -10, indexed: true }];
  const values = { CPI: dates.map((_, t) => 100 + t * t) };
  const { periods } = await walk({ data, window: 5, ...prices, series: { cpi: { dates, values, delay: 8 } }, flows });
  expect(periods[16].flow).toBeCloseTo((-10 * (100 + 18 * 18)) / (100 + 2 * 2), 12);
});

test('a flow may fall on the very first date of the data', async () => {
  const { periods } = await walk({ data, window: 0, flows: [{ date: dates[0], amount: 5 }] });
  expect(periods[0].flow).toBe(5);
});

test('each account has its own flows, beside a lag, costs, cash and a late listing', async () => {
  const late = { ...data, returns: data.returns.map((row, t) => (t < 15 ? row.with(1, NaN) : row)) };
  const events = [];
  const result = await runStudy(
    {
      data: late,
      window: 8,
      ...prices,
      flows: both,
      riskFree: 0.03,
      costs: { bps: 30 },
      benchmark: { column: 'A2' },
      strategies: [
        { use: 'equal-weight', rebalance: { every: 3, lag: 1 }, cash: { reserve: 0.2 } },
        'min-variance',
        { use: 'tuned', params: { warmup: 5 } },
        { use: 'blend', params: { shares: { 'equal-weight': 0.5, 'min-variance': 0.5 } } },
      ],
    },
    { onEvent: (event) => events.push(event) },
  );
  const due = (k, wealth) => {
    const [month, next] = [k, k + 1].map((at) => Number(result.dates[at].slice(5, 7)));
    return month === next ? 0 : -2 * 1.01 ** k - (month % 3 === 0 ? 0.02 * wealth : 0);
  };
  for (const { name, wealth } of result.strategies) {
    const paid = events.filter(({ type, strategy }) => type === 'period' && strategy === name);
    expectClose(
      paid.map(({ period }) => period.flow),
      wealth.slice(0, -1).map((value, k) => due(k, value)),
    );
  }
  const alone = data.returns.slice(8).reduce((value, row, k) => (value + due(k, value)) * (1 + row[2]), 100);
  expect(result.benchmark.wealth.at(-1)).toBeCloseTo(alone, 10);
});

test('a blend keeps its parts after withdrawals have emptied their own accounts', async () => {
  const apart = dataOf(...Array(8).fill([-0.2, 0.3]));
  const only = (name) => ({ use: 'fixed-weights', name, params: { weights: { [name]: 1 } } });
  const blend = (name, shares) => ({ use: 'blend', name, params: { shares } });
  const result = await runStudy({
    data: apart,
    window: 2,
    flows: [{ every: 'week', amount: -12 }],
    strategies: [
      only('A'),
      only('B'),
      blend('inner', { A: 1 }),
      blend('half', { A: 0.5, B: 0.5 }),
      blend('outer', { inner: 0.5, B: 0.5 }),
    ],
  });
  expect(['A', 'inner'].map((name) => byName(result, name).status)).toEqual(['ruined', 'ruined']);
  const expected = Array(8)
    .fill()
    .reduce((path) => [...path, (path.at(-1) - 12) * 1.05], [100]);
  for (const name of ['half', 'outer']) expectClose(byName(result, name).wealth, expected);
});

describe('a study with both kinds', () => {
  const study = { data, window: 8, ...prices, flows: both, costs: { feePerTrade: 0.02 }, strategies: ['min-variance'] };

  test('gives at another size, and on a span, what it gives alone', async () => {
    const { capacity, universes } = await runStudy({ ...study, capacity: [500], universes: { count: 1, periods: 30 } });
    const larger = await runStudy({ ...study, initialWealth: 500 });
    expect(capacity[0].strategies[0].cagr).toBe(larger.strategies[0].metrics.cagr);
    const spans = [];
    for (let start = 7; start + 30 < 60; start++) {
      const { strategies } = await runStudy({
        ...study,
        start: dates[start],
        data: { ...data, to: dates[start + 30] },
      });
      spans.push(strategies[0].metrics.moneyWeightedReturn);
    }
    expect(spans.slice(1)).toContainEqual(
      expect.closeTo(universes.strategies[0].metrics.moneyWeightedReturn.median, 12),
    );
    expect(universes.lasting).toBeNull();
  });

  test('is not reused with another price index', async () => {
    const db = join(folderWith(), 'runs.db');
    const series = { cpi: indexOf(1.01), other: indexOf(1.02) };
    await runStudy({ ...study, series }, { db });
    for (const change of [{ inflation: { series: 'other' } }, { series: { ...series, cpi: indexOf(1.005) } }]) {
      const changed = { ...study, series, ...change };
      expect(numbersOf(await runStudy(changed, { db }))).toBe(numbersOf(await runStudy(changed)));
    }
  });

  test('is replayed by allocate', async () => {
    const draining = { ...study, flows: [{ ...both[0], amount: -9 }, both[1]] };
    const [{ status, endedOn }] = (await runStudy(draining)).strategies;
    const { strategies, warnings } = await allocate(draining);
    expect([status, strategies[0].status]).toEqual(['ruined', 'ok']);
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'ENDED_EARLY', date: endedOn }));
  });

  test('warns where the index stops long before the data', async () => {
    const cpi = { dates: ['1999-01-31', '2000-01-31'], values: { CPI: [100, 102] } };
    const { warnings } = await runStudy({ ...study, series: { cpi } });
    expect(warnings).toEqual([expect.objectContaining({ code: 'OLD_PRICE_INDEX', date: '2000-01-31' })]);
  });
});

const indexed = { every: 'month', amount: -1, indexed: true };

test.each([
  [indexed, {}, /flows\[0\].indexed needs a price index/],
  [indexed, { ...prices, series: { cpi: { ...indexOf(1), delay: 30 } } }, /on 2001-01-12.*delay of 30 days/],
  [
    indexed,
    { ...prices, series: { cpi: { dates: dates.slice(0, 2), values: { CPI: [1, 2] }, maxAge: 20 } } },
    /on 2001-02-02.*maxAge of 20/,
  ],
  [{ every: 'year', amount: -1, share: -0.04 }, {}, /flows\[0\] must have an amount or a share, not both/],
  [{ date: dates[9], amount: -1, share: -0.04 }, {}, /not both/],
  [{ every: 'year' }, {}, /flows\[0\] must have an amount of money, or a share/],
  [{ every: 'year', share: -0.04, indexed: true }, prices, /flows\[0\].indexed.*Only an amount/],
  [{ every: 'year', share: -4 }, {}, /flows\[0\].share is -4.*To withdraw 4%, write -0.04/],
  [{ date: dates[9], share: -4 }, {}, /write -0.04/],
])('%j is refused (%#)', async (flow, rest, words) => {
  await expect(walk({ data, flows: [flow], ...rest })).rejects.toThrow(words);
});
