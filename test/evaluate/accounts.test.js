import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/evaluate/index.js';
import { average, measureReturns, simulated, tradedRun, withStrategies } from './fixtures.js';

const only = (returns, settings) => evaluate(tradedRun([returns, settings])).strategies[0];

describe('costs', () => {
  test('separate the results before them from those after', () => {
    const { metrics, beforeCosts } = only([0.1, 0.1], { turnover: 0.25, bps: 100 });
    const afterFirst = 110 / 1.01;
    expect(beforeCosts.totalReturn).toBeCloseTo(0.21, 12);
    expect(metrics.totalReturn).toBeCloseTo(1.21 / 1.01 / 1.005 - 1, 12);
    expect(metrics.costsPaid).toBeCloseTo(100 - 100 / 1.01 + afterFirst - afterFirst / 1.005, 12);
    expect(metrics.costDrag).toBeCloseTo(beforeCosts.cagr - metrics.cagr, 12);
  });

  test('leave the first purchase out of turnover', () => {
    const { metrics } = only([0, 0, 0, 0], { turnover: 0.1 });
    expect(metrics.turnover).toBeCloseTo(0.1, 12);
    expect(metrics.annualTurnover).toBeCloseTo((0.3 * 52) / 4, 12);
  });

  test('are unknown, not zero, for a series from elsewhere', () => {
    expect(measureReturns([0.1, 0])).toMatchObject({ turnover: null, costsPaid: null, effectiveHoldings: null });
  });

  const [benchmark, returns] = simulated(300, [0.1, 0.2]);
  const race = (bps, turnover = 0.2) =>
    evaluate(tradedRun([benchmark, { turnover: 0.02, bps }], [returns, { turnover, bps }]));
  const breakEvenOf = ({ strategies }) => strategies[1].metrics.breakEvenCostBps;

  test('at the break-even rate make the Sharpe ratios equal, whatever rate the run paid', () => {
    const breakEven = breakEvenOf(race(0));
    expect(race(0).comparisons[0].sharpeDifference).toBeGreaterThan(0.4);
    expect(race(breakEven).comparisons[0].sharpeDifference).toBeCloseTo(0, 2);
    expect(breakEvenOf(race(200))).toBeCloseTo(breakEven, 6);
  });

  test('have no break-even rate without a lead, or where the leader trades less', () => {
    expect(breakEvenOf(evaluate(tradedRun([returns], [benchmark, { turnover: 0.2 }])))).toBeNull();
    expect(breakEvenOf(race(0, 0))).toBeNull();
  });
});

test.each([
  [[0.25, 0.25, 0.25, 0.25], 4],
  [[0.2, 0.2, 0], 2],
  [[1.5, -0.5], 1.6],
  [[0, 0], null],
])('the weights %j make %s effective holdings', (weights, expected) => {
  expect(only([0, 0], { weights }).metrics.effectiveHoldings).toEqual(expected && expect.closeTo(expected, 12));
});

describe('with deposits and withdrawals', () => {
  const yearly = (returns, flows) =>
    evaluate({ ...tradedRun([returns, { flows }]), periodsPerYear: 1 }).strategies[0].metrics;

  test('the metrics are time-weighted, and the money-weighted return counts the timing', () => {
    // 100 doubles, 100 is added, and all halves: 100·g² + 100·g = 150.
    const metrics = yearly([1, -0.5], [0, 100]);
    expect(metrics).toMatchObject({ totalReturn: 0, cagr: 0, maxDrawdown: 0.5 });
    expect(metrics.moneyWeightedReturn).toBeCloseTo((Math.sqrt(7) - 1) / 2 - 1, 12);
  });

  test('a steady return is the money-weighted one too', () => {
    expect(yearly([0.05, 0.05, 0.05], [30, -80, 10]).moneyWeightedReturn).toBeCloseTo(0.05, 12);
  });

  test('an account that they empty keeps the returns that it earned', () => {
    const run = tradedRun([[0.1, 0.1, 0, 0]]);
    const [first, second, third] = run.strategies[0].periods;
    const periods = [first, second, { ...third, flow: -second.wealth, wealth: 0 }];
    const emptied = { ...withStrategies(run, [{ status: 'ruined', periods }]), periodsPerYear: 1 };
    const { cagr, moneyWeightedReturn, sharpe } = evaluate(emptied).strategies[0].metrics;
    expect([cagr, moneyWeightedReturn, sharpe]).toEqual([expect.closeTo(0.1, 12), expect.closeTo(0.1, 12), null]);
  });

  test('what was taken out before ruin still counts', () => {
    expect(yearly([0, -1], [0, -60]).moneyWeightedReturn).toBeCloseTo(-0.4, 12);
    expect(yearly([0, -1], [0, 60]).moneyWeightedReturn).toBeCloseTo(-1, 12);
  });
});

describe('promised against delivered', () => {
  const returns = [-0.05, 0.01, -0.04, -0.02, -0.045, 0.03];

  test('compares the forecasts with the returns before costs', () => {
    const { promised, delivered, varBacktest } = only(returns, { turnover: 0.5, bps: 300 }).forecasts;
    expect(promised.var95).toBeCloseTo(0.03, 12);
    expect(delivered).toMatchObject({ mean: expect.closeTo(average(returns), 12), var95: 0.05 });
    expect(varBacktest).toMatchObject({ observations: 6, breaches: 3, kupiec: null });
  });

  test('holds each period to the latest decision that was traded', () => {
    const run = tradedRun([returns]);
    const [template] = run.strategies[0].rebalances;
    const lagged = (k, var95) => ({
      ...template,
      date: run.dates[k],
      tradedOn: run.dates[k + 1],
      expected: { ...template.expected, var95 },
    });
    const rebalances = [lagged(0, 0.01), lagged(3, 0.06), { ...lagged(5, 9), tradedOn: null }];
    const { promised, varBacktest } = evaluate(withStrategies(run, [{ rebalances }])).strategies[0].forecasts;
    expect(promised.var95).toBeCloseTo((3 * 0.01 + 2 * 0.06) / 5, 12);
    expect(varBacktest).toMatchObject({ observations: 5, breaches: 2 });
  });
});
