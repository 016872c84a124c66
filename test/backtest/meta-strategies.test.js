import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { mean, sampleStdev } from '../../src/math/index.js';
import { byName, dataOf, randomData } from '../helpers.js';
import { expectClose } from './support.js';

const data = randomData(1, 120, 6);
const base = { data, window: 20, costs: { bps: 20 } };
const holding = (name, weights) => ({ use: 'fixed-weights', name, params: { weights } });
const sometimes = (...values) => fc.constantFrom(undefined, ...values);

test('following one strategy is being it, whatever its costs, flows and forced sales do to its holdings', async () => {
  const rules = fc.record({
    rebalance: fc.record({ every: sometimes(3, 'never'), lag: sometimes(1, 3) }),
    costs: fc.record({
      bps: sometimes(300),
      feePerTrade: sometimes(0.05),
      minTrade: sometimes(2),
      managementFee: sometimes(0.02),
      delistingLoss: sometimes(0.3, 1),
    }),
    flows: sometimes([{ every: 'month', amount: 7 }], [{ every: 'month', share: -0.01 }]),
    riskFree: sometimes(0.05),
  });
  const property = fc.asyncProperty(
    fc.nat(),
    rules,
    fc.constantFrom('buy-and-hold', 'mad'),
    async (seed, study, use) => {
      const data = { ...randomData(seed, 40, 4), maxGap: 0 };
      data.returns[11 + (seed % 9)][2] = NaN;
      data.returns.slice(25).forEach((row) => (row[3] = NaN));
      const strategies = [use, 'tuned', { use: 'blend', params: { shares: { [use]: 1 } } }];
      const [underlying, ...metas] = (await runStudy({ ...study, data, window: 10, strategies })).strategies;
      for (const { wealth } of metas) expectClose(wealth, underlying.wealth, 7);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('adding a meta-strategy does not move the start', async () => {
  const study = { data: randomData(1, 60, 3), strategies: [{ use: 'mad', grid: { window: [10, 20] } }] };
  const withTuned = await runStudy({ ...study, strategies: [...study.strategies, 'tuned'] });
  expect(withTuned.dates).toEqual((await runStudy(study)).dates);
});

test.each(['sharpe', 'sortino'])('cash has no %s ratio, and is not chosen for its rounding errors', async (score) => {
  const strategies = [
    holding('A0', { A0: 1 }),
    holding('Cash', { Cash: 1 }),
    { use: 'tuned', params: { score, lookback: 5 } },
  ];
  const result = await runStudy({
    data: randomData(1, 80, 2),
    window: 5,
    riskFree: 0.05,
    cashAsset: 'Cash',
    strategies,
  });
  expect(byName(result, 'tuned').followed.map(({ strategy }) => strategy)).toEqual(['A0']);
});

describe('a tuned strategy', () => {
  test.each([{}, { every: 3, lag: 2 }])('with one candidate is that candidate, under %j', async (rebalance) => {
    const result = await runStudy({ ...base, rebalance, strategies: ['cvar', 'tuned'] });
    expectClose(byName(result, 'tuned').wealth, byName(result, 'cvar').wealth, 9);
  });

  test('follows the best past Sharpe ratio', async () => {
    const strategies = [
      ...data.assets.map((asset) => holding(asset, { [asset]: 1 })),
      { use: 'tuned', params: { lookback: 10 } },
    ];
    const result = await runStudy({ data, window: 20, strategies });
    const { followed } = byName(result, 'tuned');
    for (let k = 12; k < 100; k++) {
      const past = data.assets.map((_, j) => data.returns.slice(20 + k - 10, 20 + k).map((row) => row[j]));
      const scores = past.map((returns) => mean(returns) / sampleStdev(returns));
      expect(followed.findLast(({ date }) => date <= result.dates[k]).strategy).toBe(
        data.assets[scores.indexOf(Math.max(...scores))],
      );
    }
    expect(result.tuning).toMatchObject([{ strategy: 'tuned', candidates: 6, bestInHindsight: expect.any(String) }]);
  });

  test('pays for switching', async () => {
    const market = dataOf([0.1, 0], [0, 0], [-0.5, 0], [0, 0]);
    const tuned = { use: 'tuned', params: { score: 'cagr', warmup: 2 }, costs: { bps: 100 } };
    const result = await runStudy({
      data: market,
      window: 2,
      strategies: [holding('a', { A: 1 }), holding('b', { B: 1 }), tuned],
    });
    const { wealth, followed } = byName(result, 'tuned');
    expect(followed).toEqual([
      { date: result.dates[2], strategy: 'a' },
      { date: result.dates[3], strategy: 'b' },
    ]);
    expect(wealth[4] / wealth[3]).toBeCloseTo(0.99 / 1.01, 12);
  });
});

test('a blend holds its strategies in fixed shares', async () => {
  const strategies = [
    holding('a', { A0: 1 }),
    holding('bc', { A1: 0.5, A2: 0.5 }),
    holding('mix', { A0: 0.6, A1: 0.2, A2: 0.2 }),
    { use: 'blend', params: { shares: { a: 0.6, bc: 0.4 } } },
  ];
  const result = await runStudy({ ...base, rebalance: { every: 4 }, strategies });
  expectClose(byName(result, 'blend').wealth, byName(result, 'mix').wealth, 9);
});
