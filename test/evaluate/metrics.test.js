import { describe, expect, test } from 'vitest';
import { evaluate, metricCatalogue, metricsOf } from '../../src/evaluate/index.js';
import { evaluateReturns, failedAfter, measureReturns, runOfReturns, simulated } from './fixtures.js';

const near = (figures, digits = 10) =>
  Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, digits)]));

describe('metrics of returns', () => {
  // Mean 0.02, deviations ±0.08 and ±0.04, so the squares sum to 0.016.
  const RETURNS = [0.1, -0.06, 0.06, -0.02];

  test('match arithmetic on four quarters', () => {
    const stdev = Math.sqrt(0.016 / 3);
    const growth = 1.1 * 0.94 * 1.06 * 0.98 - 1;
    expect(measureReturns(RETURNS, { periodsPerYear: 4, riskAversion: 3 })).toMatchObject(
      near({
        mean: 0.02,
        stdev,
        volatility: 2 * stdev,
        sharpe: 0.04 / stdev,
        totalReturn: growth,
        cagr: growth,
        sortino: 0.04 / Math.sqrt((0.06 ** 2 + 0.02 ** 2) / 4),
        omega: 2,
        maxDrawdown: 0.06,
        calmar: growth / 0.06,
        certaintyEquivalent: 4 * (0.02 - 1.5 * stdev ** 2),
        skewness: 0,
        excessKurtosis: (0.08 ** 4 + 0.04 ** 4) / 2 / 0.004 ** 2 - 3,
        autocorrelation: -(0.0064 + 0.0032 + 0.0016) / 0.016,
      }),
    );
  });

  test('match PerformanceAnalytics on the returns of Bacon (2008)', () => {
    // prettier-ignore
    const percents = [0.3, 2.6, 1.1, -1, 1.5, 2.5, 1.6, 6.7, -1.4, 4, -0.5, 8.1, 4, -3.7, -6.1, 1.7, -4.9, -2.2, 7, 5.8, -6.5, 2.4, -0.5, -0.9];
    const returns = percents.map((percent) => percent / 100);
    const metrics = measureReturns(returns, { periodsPerYear: 12, riskFree: returns.map(() => 0.005) });
    // It prints Omega less one, the plain kurtosis, and the skewness with the small-sample correction.
    expect(metrics).toMatchObject(near({ omega: 0.29 + 1, excessKurtosis: 2.43 - 3 }, 2));
    expect((metrics.skewness * Math.sqrt(24 * 23)) / 22).toBeCloseTo(-0.09, 2);
  });

  test('are annualised by the frequency of the data', () => {
    const [monthly, daily] = [12, 252].map((periodsPerYear) => measureReturns(RETURNS, { periodsPerYear }));
    expect(daily.sharpe / monthly.sharpe).toBeCloseTo(Math.sqrt(21), 12);
    expect(daily.volatility / monthly.volatility).toBeCloseTo(Math.sqrt(21), 12);
    expect(1 + daily.cagr).toBeCloseTo((1 + monthly.cagr) ** 21, 9);
    expect(daily.mean).toBe(monthly.mean);
  });

  test('take the Sharpe ratio of the excess returns, where the risk-free rate varies', () => {
    const riskFree = [0.07, -0.07, 0.03, -0.03];
    const metrics = measureReturns(RETURNS, { periodsPerYear: 1, riskFree });
    expect(metrics.sharpe).toBeCloseTo(0.02 / Math.sqrt(0.0004 / 3), 10);
  });

  test.each([
    [20, 19, 20],
    [30, 29, (30 + 29 / 2) / 1.5],
    [60, 57, 59],
  ])('put the VaR of %i losses at rank %i', (count, rank, cvar) => {
    const returns = Array.from({ length: count }, (_, k) => -(k + 1) / 1000);
    expect(measureReturns(returns)).toMatchObject(near({ var95: rank / 1000, cvar95: cvar / 1000 }));
  });

  test('leave the ratios of a constant series undefined', () => {
    const metrics = measureReturns(new Array(30).fill(0.1 / 3));
    expect(metrics).toMatchObject({ stdev: 0, maxDrawdown: 0, sharpe: null, sortino: null, calmar: null, omega: null });
    expect(metrics).toMatchObject({ skewness: null, autocorrelation: null, probabilisticSharpe: null });
  });

  test('give one return no spread', () => {
    expect(measureReturns([0.25])).toMatchObject({ mean: 0.25, stdev: null, sharpe: null, certaintyEquivalent: null });
  });

  test('are exactly those of the catalogue, in its order', () => {
    const keys = metricCatalogue.map(({ key }) => key);
    expect(Object.keys(measureReturns(RETURNS, { benchmark: [0, 0.1, 0, 0] }))).toEqual(keys);
  });

  test('refuse dates or rates that do not fit the returns', () => {
    const run = runOfReturns([RETURNS]);
    expect(() => metricsOf(run.strategies[0], { ...run, riskFree: [0] })).toThrow('riskFree has 1 values for 5 dates');
    expect(() => metricsOf(run.strategies[0], runOfReturns([[0, 0]]))).toThrow('"s0" has 4 returns');
  });
});

describe('drawdowns', () => {
  test('count a loss in the first period', () => {
    expect(measureReturns([-0.2, 0.1, 0.05]).maxDrawdown).toBeCloseTo(0.2, 12);
  });

  test('have their lengths and dates', () => {
    const wealth = [100, 110, 99, 88, 110, 121, 120, 119, 120, 119.5];
    const run = runOfReturns([wealth.slice(1).map((value, k) => value / wealth[k] - 1)]);
    const [{ metrics, drawdowns }] = evaluate(run).strategies;
    expect(metrics).toMatchObject({ maxDrawdownDecline: 2, maxDrawdownRecovery: 1, longestDrawdown: 4 });
    expect(drawdowns).toEqual([
      { depth: expect.closeTo(0.2, 12), peak: run.dates[1], trough: run.dates[3], recovery: run.dates[4] },
      { depth: expect.closeTo(2 / 121, 12), peak: run.dates[5], trough: run.dates[7], recovery: null },
    ]);
  });
});

test('alpha and beta are those from which the returns were built', () => {
  const riskFree = [0.01, 0.01, 0.01, 0.01];
  const marketExcess = [0.05, 0.05, -0.03, -0.03];
  const noise = [0.01, -0.01, 0.01, -0.01];
  const returns = marketExcess.map((excess, t) => 0.01 + 0.002 + 1.5 * excess + noise[t]);
  const benchmark = marketExcess.map((excess) => excess + 0.01);
  // Active returns are 0.007 ± 0.02 ± 0.01.
  const trackingError = 2 * Math.sqrt((4 * (0.02 ** 2 + 0.01 ** 2)) / 3);
  expect(measureReturns(returns, { benchmark, riskFree, periodsPerYear: 4 })).toMatchObject(
    near({ alpha: 0.008, beta: 1.5, trackingError, informationRatio: 0.028 / trackingError }),
  );
});

describe('years and named periods', () => {
  const [benchmark, returns] = simulated(120, [0.1, 0.2]);

  test('give each year the metrics of the returns that end in it', () => {
    const { years, metrics } = evaluateReturns([benchmark, returns]).strategies[1];
    expect(years.map(({ name, observations }) => [name, observations])).toEqual([
      ['2001', 51],
      ['2002', 52],
      ['2003', 17],
    ]);
    expect(years[1]).toMatchObject({ from: '2002-01-04', to: '2002-12-27' });
    // Alone, the same returns get other dates, which are no whole calendar year.
    const alone = measureReturns(returns.slice(51, 103), { benchmark: benchmark.slice(51, 103) });
    expect(years[1].metrics).toEqual({ ...alone, bestYear: alone.totalReturn, worstYear: alone.totalReturn });
    expect(years.reduce((growth, year) => growth * (1 + year.metrics.totalReturn), 1)).toBeCloseTo(
      1 + metrics.totalReturn,
      12,
    );
  });

  test('include both ends of a named period, and say when it is empty', () => {
    const periods = [
      { name: 'spring', from: '2001-01-19', to: '2001-02-02' },
      { name: 'since', from: '2003-04-19' },
      { name: 'later', from: '2020-01-01' },
    ];
    const { strategies, verdict } = evaluateReturns([benchmark, returns], { periods });
    const [spring, since, later] = strategies[1].periods;
    expect(spring.metrics.mean).toBeCloseTo((returns[1] + returns[2] + returns[3]) / 3, 15);
    expect(since).toMatchObject({ observations: 1, to: '2003-04-25' });
    expect(later).toMatchObject({ observations: 0, from: null, metrics: { totalReturn: null } });
    expect(verdict.details.join(' ')).toContain('has no returns in "later"');
  });
});

describe('a strategy that ends early', () => {
  const [benchmark, returns] = simulated(120, [0.1, 0.5]);

  test('by ruin has lost everything, and has no ratio that could flatter it', () => {
    const { metrics, years } = evaluateReturns([benchmark, returns.with(60, -1.3)]).strategies[1];
    expect(metrics).toMatchObject({ totalReturn: -1, cagr: -1, maxDrawdown: 1, sharpe: null, alpha: null });
    expect(years.map((year) => year.metrics.totalReturn)).toEqual([expect.any(Number), -1, null]);
    expect(years[0].metrics.sharpe).toBeGreaterThan(0);
  });

  test('by failure has figures only for the years that it completed', () => {
    const { metrics, beforeCosts, years } = evaluate(failedAfter(runOfReturns([benchmark, returns]), 1, 60))
      .strategies[1];
    expect(new Set([...Object.values(metrics), ...Object.values(beforeCosts)])).toEqual(new Set([null]));
    expect(years.map((year) => year.metrics.mean)).toEqual([expect.any(Number), null, null]);
  });
});
