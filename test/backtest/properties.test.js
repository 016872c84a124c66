import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random, runStudy } from '../../src/index.js';
import { sum } from '../../src/math/index.js';
import { randomData, weekdays } from '../helpers.js';
import { walk } from './support.js';

const sometimes = (...values) => fc.constantFrom(undefined, ...values);
const ASSETS = 4;
const WINDOW = 6;

const rules = fc.record({
  rebalance: fc
    .record({ every: sometimes(3, 'month', 'never'), band: sometimes(0.03), lag: sometimes(1, 4) })
    .filter(({ every, band }) => every !== 'never' || !band),
  costs: fc.record({
    bps: sometimes(10, 300),
    bpsByAsset: sometimes({ A1: 80 }),
    feePerTrade: sometimes(0.05),
    minTrade: sometimes(1, 8),
    borrowFee: sometimes(0.1),
    managementFee: sometimes(0.02),
    delistingLoss: sometimes(0.3),
  }),
  cash: sometimes({ reserve: 0.1 }, { volatilityTarget: 0.2, maxLeverage: 2 }),
  flows: sometimes(
    [{ every: 'month', amount: 7 }],
    [{ every: 'month', amount: -3 }],
    [{ every: 'month', share: -0.01 }],
  ),
  riskFree: sometimes(0.05),
});

/** Random weights, some of them short. */
const wanderer = {
  name: 'wanderer',
  allocate({ date, window }) {
    const random = new Random(date);
    const tilts = window.assets.map(() => 0.3 * random.normal());
    return random.uniform() < 0.1 ? 'hold' : tilts.map((tilt) => tilt + (1 - sum(tilts)) / tilts.length);
  },
};

test('the books balance on every date, under any mix of rules', async () => {
  const property = fc.asyncProperty(fc.nat(), rules, async (seed, study) => {
    const data = { ...randomData(seed, 40, ASSETS), maxGap: 0 };
    data.returns.slice(20 + (seed % 25)).forEach((row) => (row[3] = NaN));
    const { periods, delistings } = await walk(
      { ...study, data, window: WINDOW, constraints: { minWeight: -2, maxWeight: 3 } },
      wanderer,
    );
    const { bps = 0, bpsByAsset, feePerTrade = 0, borrowFee = 0, managementFee = 0, delistingLoss = 0 } = study.costs;
    const costOf = (amount, j) =>
      Math.abs(amount) < 1e-11 ? 0 : feePerTrade + (Math.abs(amount) * (bpsByAsset?.[`A${j}`] ?? bps)) / 1e4;

    // A second set of books, kept from the trades alone, with cash as an account of its own.
    let holdings = Array(ASSETS).fill(0);
    let cash = 100;
    for (const [
      k,
      { flow, trades = Array(ASSETS).fill(0), tradingCost, holdingCost, netReturn, wealth },
    ] of periods.entries()) {
      const returns = data.returns[WINDOW + k];
      const forced = delistings.find(({ date }) => date === data.dates[WINDOW + k])?.proceeds ?? 0;
      const chosen = [...trades].map((amount, j) => amount + (j === 3 ? forced : 0));
      const opening = sum(holdings) + cash + flow;
      holdings = holdings.map((value, j) => value + chosen[j]);
      cash += flow - sum(chosen) - sum(chosen.map(costOf));
      const fees =
        (borrowFee * sum(holdings.map((value) => Math.max(0, -value))) + managementFee * (sum(holdings) + cash)) / 52;
      if (Number.isNaN(returns[3])) expect(forced).toBeCloseTo(holdings[3] * (1 - delistingLoss), 8);
      holdings = holdings.map((value, j) => (Number.isNaN(returns[j]) ? 0 : value * (1 + returns[j])));
      cash = cash * (1 + (study.riskFree ?? 0)) ** (1 / 52) + forced - costOf(forced, 3);
      const kept = 1 - fees / (sum(holdings) + cash);
      [holdings, cash] = [holdings.map((value) => value * kept), cash * kept];

      expect(tradingCost).toBeCloseTo(sum(chosen.map(costOf)) + costOf(forced, 3), 8);
      expect(holdingCost).toBeCloseTo(fees, 8);
      expect(wealth).toBeCloseTo(sum(holdings) + cash, 8);
      expect(netReturn).toBeCloseTo(wealth / opening - 1, 8);
    }
    expect(periods).toHaveLength(40 - WINDOW);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('changing the future changes no earlier decision, of a tuned strategy either', async () => {
  const strategies = [
    { use: 'cvar', grid: { confidence: [0.5, 0.9] }, constraints: { maxTurnover: 0.2 } },
    { use: 'min-variance', window: { length: 10, expanding: true }, estimator: { covariance: 'ledoit-wolf' } },
    { use: 'mean-variance', window: { length: 4, frequency: 'weekly' } },
    { use: 'tuned', params: { warmup: 3, lookback: 5 } },
    { use: 'blend', params: { shares: { cvar: 0.5, tuned: 0.5 } } },
  ];
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 25, max: 85 }), rules, async (seed, cut, study) => {
    const data = { ...randomData(seed, 0, ASSETS, weekdays(90)), maxGap: 0 };
    const otherFuture = randomData(seed + 1, 0, ASSETS, data.dates).returns.map((row) => row.with(seed % ASSETS, NaN));
    const changed = { ...data, returns: data.returns.map((row, t) => (t > cut ? otherFuture[t] : row)) };
    const pastOf = async (market) => {
      const result = await runStudy({ ...study, data: market, window: 12, strategies });
      const known = ({ date }) => date <= data.dates[cut];
      return result.strategies.map(({ rebalances, wealth, followed }) => ({
        weights: rebalances.filter(known).map(({ date, weights }) => [date, weights]),
        wealth: wealth.filter((_, k) => result.dates[k] <= data.dates[cut]),
        followed: followed?.filter(known),
      }));
    };
    const past = await pastOf(data);
    expect(past[0].weights.length).toBeGreaterThan(0);
    expect(await pastOf(changed)).toEqual(past);
  });
  await fc.assert(property, { seed: 2, numRuns: 25 });
});
