import { expect, test } from 'vitest';
import { allocate } from '../../src/index.js';
import { dataOf, datesEvery } from '../helpers.js';
import { expectClose, walk } from './support.js';

const afterTheLoss = (cell) => dataOf([0, 0.1], [-1, 0], [cell, 0.1], [cell, 0], [cell, 0.1], [cell, 0]);

test.each([
  ['zeros', 0],
  ['blanks', NaN],
  ['returns', 0.5],
])('an asset that has lost everything is not bought again, with %s after it', async (_, cell) => {
  const { rebalances, wealth, delistings } = await walk({ data: { ...afterTheLoss(cell), maxGap: 3 } });
  expect(rebalances.map(({ weights }) => weights[0])).toEqual([0.5, 0.5, 0, 0, 0, 0]);
  expectClose(wealth, [100, 105, 52.5, 57.75, 57.75, 63.525, 63.525]);
  expect(delistings).toEqual([]);
});

test('a lagged order for it leaves its share in cash', async () => {
  const { wealth } = await walk({ data: afterTheLoss(0.5), rebalance: { lag: 1 } });
  expectClose(wealth.slice(0, 4), [100, 100, 50, 52.5]);
});

test('a short position in it is a gain, and is not opened again', async () => {
  const use = { name: 'short', allocate: ({ window }) => (window.assets.length > 1 ? [-1, 2] : [1]) };
  const { wealth } = await walk({ data: afterTheLoss(0), constraints: { minWeight: -1, maxWeight: 2 } }, use);
  expectClose(wealth.slice(0, 4), [100, 120, 240, 264]);
});

test('it ends in the middle of a longer period too', async () => {
  const returns = Array.from({ length: 30 }, (_, t) => [t === 22 ? -1 : 0, 0.01]);
  const data = { dates: datesEvery(7, 30), assets: ['A', 'B'], returns };
  const { rebalances } = await walk({ data, window: { length: 2, frequency: 'monthly' } });
  for (const { date, weights } of rebalances) expect(weights[0]).toBe(date < data.dates[22] ? 0.5 : 0);
});

test('shares of it in the holdings are worth nothing', async () => {
  const study = { data: afterTheLoss(0), window: 2, strategies: ['equal-weight'] };
  const { strategies } = await allocate(study, { holdings: { shares: { A: 10 }, cash: 50 } });
  expect(strategies[0].orders).toMatchObject([{ asset: 'B', amount: 50 }]);
});
