import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { expectClose } from '../backtest/support.js';
import { byName, randomData } from '../helpers.js';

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
    flows: sometimes([{ every: 'month', amount: 7 }]),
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
      const [leader, ...followers] = (await runStudy({ ...study, data, window: 10, strategies })).strategies;
      for (const { wealth } of followers) expectClose(wealth, leader.wealth, 7);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('adding a follower does not move the start', async () => {
  const study = { data: randomData(1, 60, 3), strategies: [{ use: 'mad', grid: { window: [10, 20] } }] };
  const withTuned = await runStudy({ ...study, strategies: [...study.strategies, 'tuned'] });
  expect(withTuned.dates).toEqual((await runStudy(study)).dates);
});

test.each(['sharpe', 'sortino'])('cash has no %s ratio, and is not chosen for its rounding errors', async (score) => {
  const holding = (asset) => ({ use: 'fixed-weights', name: asset, params: { weights: { [asset]: 1 } } });
  const strategies = [holding('A0'), holding('Cash'), { use: 'tuned', params: { score, lookback: 5 } }];
  const result = await runStudy({
    data: randomData(1, 80, 2),
    window: 5,
    riskFree: 0.05,
    cashAsset: 'Cash',
    strategies,
  });
  expect(byName(result, 'tuned').followed.map(({ strategy }) => strategy)).toEqual(['A0']);
});
