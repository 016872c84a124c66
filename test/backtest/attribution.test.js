import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluateReturns, Random, runStudy } from '../../src/index.js';
import { sum, sumOfSizes } from '../../src/math/index.js';
import { dataOf, randomData } from '../helpers.js';
import { expectClose, scripted, walk } from './support.js';

const SHORTS = { minWeight: -20, maxWeight: 20 };
const WEEKLY_PERCENT = 1.01 ** 52 - 1;

function expectAttribution({ attribution }, assets, cash, costs) {
  expectClose([...attribution.assets, attribution.cash, attribution.costs], [...assets, cash, costs]);
}

describe('worked out on paper', () => {
  test('a gain is the holding after trading times the return, and cash earns interest', async () => {
    const study = { data: dataOf([0.1, -0.2], [0.5, 0]), riskFree: WEEKLY_PERCENT, cash: { reserve: 0.2 } };
    // 40, 40 and 20 become 96.2, of which 38.48 goes into each asset.
    expectAttribution(await walk(study), [4 + 19.24, -8], 0.2 + 0.1924, 0);
  });

  test('a short position gains from a fall, and pays its fee', async () => {
    const study = { data: dataOf([0.1, -0.2]), constraints: SHORTS, costs: { borrowFee: 0.052 } };
    expectAttribution(await walk(study, scripted([1.5, -0.5])), [15, 10], 0, 0.05);
  });

  test('the interest of a cashAsset is interest', async () => {
    const study = { data: dataOf([0.1]), riskFree: WEEKLY_PERCENT, cashAsset: 'Cash' };
    expectAttribution(await walk(study), [5, 0], 0.5, 0);
  });

  test("a loss at a delisting is the asset's, and the forced sale is a cost", async () => {
    const study = { data: dataOf([0, NaN]), initialWealth: 102, costs: { delistingLoss: 0.3, feePerTrade: 1 } };
    expectAttribution(await walk(study), [0, -15], 0, 3);
  });

  test('a ruined account loses no more than it had', async () => {
    const study = { data: dataOf([0.1, 1, 3]), constraints: SHORTS };
    // Losses of 100 and 300 meet wealth of 100 and a gain of 30.
    const ruined = await walk(study, scripted([3, -1, -1]));
    expect(ruined.status).toBe('ruined');
    expectAttribution(ruined, [30, -32.5, -97.5], 0, 0);
  });

  test('nor does it pay more in fees', async () => {
    const ruined = await walk({ data: dataOf([NaN, 0]), costs: { feePerTrade: 70 } }, scripted([1, 0]));
    expect(ruined.status).toBe('ruined');
    expectAttribution(ruined, [0, 0], 0, 100);
  });
});

test('a series from elsewhere has none', async () => {
  const data = randomData(1, 30, 3);
  const { strategies } = await evaluateReturns({ data });
  const { benchmark } = await runStudy({ data, window: 5, benchmark: { column: 'A0' }, strategies: ['equal-weight'] });
  expect([...strategies, benchmark].map(({ attribution }) => attribution)).toEqual([null, null, null, null]);
});

const sometimes = (...values) => fc.constantFrom(undefined, ...values);
const [ROWS, ASSETS, WINDOW] = [40, 5, 6];

const settings = fc.record({
  rebalance: fc.record({ every: sometimes(3, 'month'), band: sometimes(0.03), lag: sometimes(1, 4) }),
  costs: fc.record({
    bps: sometimes(10, 300),
    bpsByAsset: sometimes({ A1: 80 }),
    feePerTrade: sometimes(0.05, 0.05, 3),
    minTrade: sometimes(1, 8),
    borrowFee: sometimes(0.1),
    managementFee: sometimes(0.02),
    delistingLoss: sometimes(0.3, 1),
    impact: sometimes({ volume: 'volume' }),
  }),
  cash: sometimes({ reserve: 0.1 }, { volatilityTarget: 0.4, maxLeverage: 3 }),
  cashAsset: sometimes('Cash'),
  flows: sometimes(
    [{ every: 'month', amount: 7, indexed: true }],
    [{ every: 'month', amount: -20 }],
    [{ every: 'month', share: -0.01 }],
    [{ date: '2001-05-04', amount: 50 }],
    [{ date: '2001-08-03', share: -1 }],
  ),
  riskFree: sometimes(0.05),
  onFailure: sometimes('equal-weight'),
});

/** Random weights, some of them short. Now and then it holds, or gives no answer. */
const gambler = (name, size) => ({
  name,
  allocate({ date, window }) {
    const random = new Random(name, date);
    const tilts = window.assets.map(() => size * random.normal());
    const luck = random.uniform();
    if (luck < 0.05) throw new Error('No answer today.');
    return luck < 0.15 ? 'hold' : tilts.map((tilt) => tilt + (1 - sum(tilts)) / tilts.length);
  },
});

/** The last asset lists late, and the one before it may be delisted. */
function studyOf(seed, given) {
  const data = { ...randomData(seed, ROWS, ASSETS), maxGap: 0 };
  data.returns.slice(0, 9).forEach((row) => (row[4] = NaN));
  data.returns.slice(20 + (seed % 25)).forEach((row) => (row[3] = NaN));
  const { dates, assets } = data;
  const series = {
    cpi: { dates, values: { CPI: dates.map((_, t) => 100 + t) } },
    volume: { dates, assets, values: dates.map(() => assets.map(() => 1e5)) },
  };
  const strategies = [
    { use: gambler('mild', 0.3), constraints: SHORTS },
    { use: gambler('wild', 7), constraints: SHORTS },
    { use: gambler('fragile', 0.1), constraints: SHORTS, onFailure: 'stop' },
    { use: 'equal-weight' },
    { use: 'tuned', params: { warmup: 3, lookback: 5 } },
    { use: 'blend', params: { shares: { mild: 0.7, 'equal-weight': 0.3 } } },
  ];
  const cash = given.cashAsset ? undefined : given.cash;
  return {
    ...given,
    cash,
    data,
    series,
    inflation: { series: 'cpi' },
    window: WINDOW,
    strategies,
    evaluation: { resamples: 499 },
  };
}

/** Each asset's gains and the interest, from a second set of books that knows only the trades, the fees and the data. */
function booksOf(periods, { data, costs: { delistingLoss = 0 }, riskFree = 0 }) {
  let [holdings, before, interest] = [Array(ASSETS).fill(0), 100, 0];
  const gains = Array(ASSETS).fill(0);
  for (const [k, { trades = [], flow, tradingCost, holdingCost, wealth, soldFor = 0 }] of periods.entries()) {
    const returns = data.returns[WINDOW + k];
    const held = holdings.map((value, j) => value + (trades[j] ?? 0) + (j === 3 ? soldFor : 0));
    held.forEach((value, j) => (gains[j] += value * (Number.isNaN(returns[j]) ? -delistingLoss : returns[j])));
    interest += (before + flow - tradingCost - sum(held)) * ((1 + riskFree) ** (1 / 52) - 1);
    holdings = held.map((value, j) => (value * (1 + returns[j]) * wealth) / (wealth + holdingCost) || 0);
    before = wealth;
  }
  return { gains, interest };
}

test('gains and interest less costs are the change in wealth less flows, whatever happens', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(fc.nat(), settings, async (seed, given) => {
    const study = studyOf(seed, given);
    const events = [];
    const { strategies, assets, dates } = await runStudy(study, { onEvent: (event) => events.push(event) });
    for (const { name, attribution, wealth, status, reason, delistings, fallbacks } of strategies) {
      const periods = events
        .filter(({ type, strategy }) => type === 'period' && strategy === name)
        .map(({ period, trades }, k) => {
          return { ...period, trades, soldFor: delistings.find(({ date }) => date === dates[k + 1])?.proceeds };
        });
      const total = (key) => sum(periods.map((period) => period[key]));
      const size = 100 + sumOfSizes(attribution.assets);
      const expectSame = (a, b) => expect(Math.abs(a - b), name).toBeLessThan(1e-11 * size);
      const change = wealth.findLast((value) => value !== null) - 100 - total('flow');
      expect(attribution.assets).toHaveLength(assets.length);
      expectSame(sum(attribution.assets) + attribution.cash - attribution.costs, change);
      seen.add(status === 'ruined' ? reason : status).add(fallbacks > 0 && 'fallback');
      if (reason?.includes('zero or below')) continue;

      expectSame(attribution.costs, total('tradingCost') + total('holdingCost'));
      const { gains, interest } = booksOf(status === 'ruined' ? periods.slice(0, -1) : periods, study);
      attribution.assets.forEach((gain, j) => expectSame(gain, gains[j] ?? 0));
      // The second books pay for a forced sale a period early, and so lose its interest.
      if (delistings.length === 0) expectSame(attribution.cash, interest);
      else seen.add('delisting');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
  expect([...seen].filter(Boolean).sort()).toEqual([
    'A withdrawal took all that was left.',
    'Its wealth fell to zero or below.',
    'Trading costs took all its wealth.',
    'delisting',
    'failed',
    'fallback',
    'ok',
  ]);
});
