import { describe, expect, test } from 'vitest';
import { dataOf } from '../helpers.js';
import { expectClose, scripted, walk } from './support.js';

describe('proportional costs', () => {
  test('the first purchase pays, out of the money that it invests', async () => {
    const { wealth, rebalances } = await walk({ data: dataOf([0.1, 0.1]), costs: { bps: 100 } });
    expectClose(wealth, [100, (100 / 1.01) * 1.1]);
    expect(rebalances[0].turnover).toBeNull();
  });

  test('a switch from one asset to another pays on both legs', async () => {
    const { wealth, rebalances } = await walk(
      { data: dataOf([0, 0], [0, 0]), costs: { bps: 100 }, initialWealth: 101 },
      scripted([1, 0], [0, 1]),
    );
    expectClose(wealth, [101, 100, (100 * 0.99) / 1.01]);
    expect(rebalances[1].turnover).toBeCloseTo(1, 12);
  });

  test('each asset may have its own rate', async () => {
    const { wealth } = await walk({ data: dataOf([0, 0]), costs: { bps: 100, bpsByAsset: { B: 300 } } });
    expectClose(wealth, [100, 100 / 1.02]);
  });

  test('with short positions the cost equation is still solved exactly', async () => {
    const study = { data: dataOf([0, 0]), costs: { bps: 2000 }, constraints: { minWeight: -3, maxWeight: 4 } };
    expectClose((await walk(study, scripted([4, -3]))).wealth, [100, 100 / (1 + 0.2 * 7)]);
  });

  test('results come before and after costs', async () => {
    const { metrics, beforeCosts } = await walk({ data: dataOf([0.1, 0.1], [0, 0]), costs: { bps: 100 } });
    expect(beforeCosts.totalReturn).toBeCloseTo(0.1, 12);
    expect(metrics.totalReturn).toBeCloseTo(1.1 / 1.01 - 1, 12);
    expect(metrics.costsPaid).toBeCloseTo(100 - 100 / 1.01, 10);
  });
});

describe('fees', () => {
  test('a fixed fee is paid for each asset that is traded, and for no other', async () => {
    const answers = scripted([0.5, 0.25, 0.25], [0.5, 0.5, 0]);
    const { wealth, periods } = await walk({ data: dataOf([0, 0, 0], [0, 0, 0]), costs: { feePerTrade: 1 } }, answers);
    expectClose(wealth, [100, 97, 95]);
    expectClose(periods[1].trades, [0, 22.25, -24.25]);
  });

  test('a short position pays the borrowing fee', async () => {
    const study = { data: dataOf([0, 0]), costs: { borrowFee: 0.052 }, constraints: { minWeight: -1, maxWeight: 2 } };
    expectClose((await walk(study, scripted([1.5, -0.5]))).wealth, [100, 100 - 50 * 0.001]);
  });

  test('the management fee is taken from every position alike', async () => {
    const study = { data: dataOf([0, 0], [0.1, 0]), costs: { managementFee: 0.052 }, rebalance: { every: 'never' } };
    expectClose((await walk(study)).wealth, [100, 99.9, 99.9 * (1.05 - 0.001)]);
  });
});

describe('a minimum trade size', () => {
  test('leaves small drifts alone, and trades large ones', async () => {
    const { periods } = await walk({ data: dataOf([0.02, 0], [0.2, 0], [0, 0]), costs: { minTrade: 2 } });
    expectClose(periods[1].trades, [0, 0]);
    expectClose(periods[2].trades, [-5.6, 5.6]);
  });

  test('does not borrow for a purchase whose matching sales are too small', async () => {
    const answers = scripted([0.25, 0.25, 0.25, 0.25], [0.37, 0.24, 0.24, 0.15]);
    const { periods } = await walk({ data: dataOf([0, 0, 0, 0], [0, 0, 0, 0]), costs: { minTrade: 2 } }, answers);
    expectClose(periods[1].trades, [10, 0, 0, -10]);
  });

  test('gives way where a withdrawal would overdraw the account', async () => {
    const data = dataOf([0, 0], [0, 0]);
    const { periods } = await walk({ data, costs: { minTrade: 2 }, flows: [{ date: data.dates[2], amount: -1 }] });
    expectClose(periods[1].trades, [-0.5, -0.5]);
  });
});

describe('delisting', () => {
  const data = dataOf([0, 0], [0.1, NaN], [0.1, NaN]);

  test('a holding is sold at its last price, and reported', async () => {
    const { wealth, delistings, rebalances, result } = await walk({ data });
    expectClose(wealth, [100, 100, 105, 115.5]);
    expect(delistings).toEqual([{ date: data.dates[3], asset: 'B', proceeds: 50, loss: 0 }]);
    expect(rebalances.map(({ weights }) => weights)).toEqual([
      [0.5, 0.5],
      [0.5, 0.5],
      [1, 0],
    ]);
    expect(result.warnings).toContainEqual(
      expect.objectContaining({ code: 'DELISTING', asset: 'B', date: data.dates[3] }),
    );
  });

  test('the sale takes the delisting loss and pays its costs, and the proceeds wait in cash', async () => {
    const costs = { delistingLoss: 0.3, bpsByAsset: { B: 100 } };
    const { wealth } = await walk({ data, costs, rebalance: { every: 'never' }, initialWealth: 100.5 });
    expectClose(wealth, [100.5, 100, 55 + 35 * 0.99, 60.5 + 35 * 0.99]);
  });

  test('reinvesting the proceeds is exempt from the turnover limit', async () => {
    const { rebalances } = await walk(
      { data, constraints: { maxTurnover: 0.01, bounds: { B: { min: 0.5 } } } },
      'max-return',
    );
    expect(rebalances.at(-1)).toMatchObject({ status: 'ok', weights: [expect.closeTo(1, 9), 0] });
  });
});
