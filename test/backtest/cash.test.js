import { describe, expect, test } from 'vitest';
import { dataOf, randomData } from '../helpers.js';
import { expectClose, scripted, walk } from './support.js';

/** 1% a week. */
const riskFree = 1.01 ** 52 - 1;

describe('cash', () => {
  test('a reserve earns the risk-free rate', async () => {
    const { wealth, rebalances } = await walk({ data: dataOf([0.1, 0.1]), riskFree, cash: { reserve: 0.2 } });
    expectClose(wealth, [100, 88 + 20.2]);
    expect(rebalances[0].weights).toEqual([0.4, 0.4]);
  });

  test('as an asset it can be chosen, and costs nothing to trade', async () => {
    const study = { data: dataOf([0.1]), riskFree, cashAsset: 'Cash', costs: { feePerTrade: 10 } };
    const { wealth, result } = await walk(study, scripted({ A: 0.5, Cash: 0.5 }));
    expect(result.assets).toEqual(['A', 'Cash']);
    expectClose(wealth, [100, 45 * 1.1 + 45 * 1.01]);
  });

  test('a volatility target scales the portfolio, and borrows up to its cap', async () => {
    const data = { ...dataOf([0.1]), returns: [[0.01], [-0.01], [0.1]] };
    const volatility = Math.sqrt(2e-4 * 52);
    const run = (cash) => walk({ data, riskFree, cash });
    expectClose((await run({ volatilityTarget: volatility / 2 })).wealth, [100, 55 + 50.5]);
    expectClose((await run({ volatilityTarget: 3 * volatility })).wealth, [100, 110]);
    expectClose((await run({ volatilityTarget: 3 * volatility, maxLeverage: 2 })).wealth, [100, 220 - 101]);
  });
});

describe('deposits and withdrawals', () => {
  test('change the wealth, and leave the time-weighted metrics alone', async () => {
    const data = dataOf([0.1, 0.1], [-0.1, -0.1]);
    const { wealth, metrics } = await walk({ data, flows: [{ date: data.dates[2], amount: 90 }] });
    expectClose(wealth, [100, 110, 180]);
    expect(metrics.totalReturn).toBeCloseTo(1.1 * 0.9 - 1, 12);
    // The weekly growth g solves 100g² + 90g = 180.
    const growth = (-90 + Math.sqrt(90 ** 2 + 4 * 100 * 180)) / 200;
    expect(metrics.moneyWeightedReturn).toBeCloseTo(growth ** 52 - 1, 6);
  });

  test('between rebalancing dates they buy every holding in proportion', async () => {
    const data = dataOf([2, 0], [0, 0]);
    const { periods, rebalances } = await walk({
      data,
      rebalance: { every: 'never' },
      flows: [{ date: data.dates[2], amount: 40 }],
    });
    expectClose(periods[1].trades, [30, 10]);
    expect(rebalances).toHaveLength(1);
  });

  test('a regular one falls on the last date of each month in its range', async () => {
    const flows = [{ every: 'month', amount: 5, from: '2001-02-01', to: '2001-03-31' }];
    const { periods, result } = await walk({ data: randomData(1, 20, 2), flows });
    expect(result.dates.filter((_, k) => periods[k]?.flow === 5)).toEqual(['2001-02-23', '2001-03-30']);
  });
});

describe('ruin', () => {
  const expectRuin = ({ status, wealth, result }, expected) => {
    expect(status).toBe('ruined');
    expectClose(wealth, expected);
    expect(result.warnings.map(({ code }) => code)).toContain('RUINED');
    JSON.stringify(
      result,
      (key, value) => (expect(typeof value !== 'number' || Number.isFinite(value), key).toBe(true), value),
    );
  };

  test('through a loss ends the strategy at zero', async () => {
    const data = dataOf([0, 0], [0, 3], [0.1, 0.1]);
    const strategy = await walk({ data, constraints: { minWeight: -1, maxWeight: 2 } }, scripted([2, -1]));
    expectRuin(strategy, [100, 100, 0, 0]);
    expect(strategy).toMatchObject({ endedOn: data.dates[3], metrics: { maxDrawdown: 1 } });
  });

  test('through fees', async () =>
    expectRuin(await walk({ data: dataOf([0, 0], [0, 0]), costs: { feePerTrade: 60 } }), [100, 0, 0]));

  test('through a withdrawal takes only what is there', async () => {
    const data = dataOf([0.1, 0.1], [0, 0], [0, 0]);
    const strategy = await walk({ data, flows: [{ date: data.dates[2], amount: -500 }] });
    expectRuin(strategy, [100, 110, 0, 0]);
    expect(strategy.periods[1].flow).toBeCloseTo(-110, 10);
  });
});
