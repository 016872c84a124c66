import { describe, expect, test } from 'vitest';
import * as rates from '../../bench/rejection-rates.js';
import { simulateReturns } from '../../bench/simulated-returns.js';
import { drawResamplings, evaluate, holm, NullDistribution, robustStandardError } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';
import { average, evaluateReturns, failedAfter, runOfReturns, simulated } from './fixtures.js';

describe('the Ledoit-Wolf test', () => {
  test.each([
    ['fat tails', 120, { dof: 4, correlation: 0.9 }],
    ['clustered volatility', 120, { dof: 6, correlation: 0.8, clustered: true }],
    ['autocorrelation', 120, { dof: 5, correlation: 0.8, autocorrelation: 0.3 }],
    ['a short sample', 36, { dof: 5, correlation: 0.8, autocorrelation: 0.2 }],
  ])('rejects about one in twenty true nulls with %s', (_, periods, process) => {
    const size = rates.averageOver(1500, { ...process, periods, sharpes: [0.15, 0.15] }, rates.anyUnadjusted);
    expect(Math.abs(size - 0.05)).toBeLessThan(rates.samplingMargin(1500));
  });

  test('finds a real difference', () => {
    const experiment = { dof: 4, correlation: 0.8, periods: 442, sharpes: [0.1, 0.2] };
    expect(rates.averageOver(200, experiment, rates.anyUnadjusted)).toBeGreaterThan(0.8);
  });

  test('agrees with Jobson and Korkie where their assumptions hold', () => {
    const series = simulateReturns(new Random('normal'), 4000, [0.3, 0.32], { correlation: 0.5 });
    const expected = rates.jobsonKorkie(series);
    expect(expected).toBeGreaterThan(0.02);
    expect(Math.abs(evaluateReturns(series).comparisons[0].pValue - expected)).toBeLessThan(0.03);
  });

  test('equals a plain version with whole resamples and the 4 × 4 matrix of moments', () => {
    const [b, a] = simulated(60, [0.3, 0.4]);
    const { resamples, blockLength, blocks, starts } = drawResamplings(60, 1999, 1).usual;
    const fit = (periods) => {
      const rows = periods.map((t) => [a[t], b[t], a[t] ** 2, b[t] ** 2]);
      const v = [0, 1, 2, 3].map((i) => average(rows.map((row) => row[i])));
      const [varianceA, varianceB] = [v[2] - v[0] ** 2, v[3] - v[1] ** 2];
      return {
        difference: v[0] / Math.sqrt(varianceA) - v[1] / Math.sqrt(varianceB),
        gradient: [
          v[2] / varianceA ** 1.5,
          -v[3] / varianceB ** 1.5,
          -v[0] / 2 / varianceA ** 1.5,
          v[1] / 2 / varianceB ** 1.5,
        ],
        centred: rows.map((row) => row.map((value, i) => value - v[i])),
      };
    };
    const original = fit([...a.keys()]);
    const projected = original.centred.map((row) =>
      row.reduce((total, value, i) => total + value * original.gradient[i], 0),
    );
    const observed =
      Math.abs(original.difference) / (robustStandardError(Float64Array.from(projected)) * Math.sqrt(60 / 56));

    let exceeding = 0;
    for (let r = 0; r < resamples; r++) {
      const drawn = [...starts.subarray(r * blocks, (r + 1) * blocks)];
      const { difference, gradient, centred } = fit(
        drawn.flatMap((start) => Array.from({ length: blockLength }, (_, k) => (start + k) % 60)),
      );
      let variance = 0;
      for (let block = 0; block < blocks; block++) {
        const rows = centred.slice(block * blockLength, (block + 1) * blockLength);
        const zeta = gradient.map((_, i) => average(rows.map((row) => row[i])) * Math.sqrt(blockLength));
        for (let i = 0; i < 4; i++)
          for (let j = 0; j < 4; j++) variance += (gradient[i] * zeta[i] * zeta[j] * gradient[j]) / blocks;
      }
      if (Math.abs(difference - original.difference) / Math.sqrt(variance / centred.length) >= observed) exceeding++;
    }
    expect(exceeding).toBeGreaterThan(40);
    expect(evaluateReturns([b, a]).comparisons[0].pValue).toBe((exceeding + 1) / (resamples + 1));
  });
});

test('the robust standard error is that of an AR(1) mean', () => {
  const [series] = simulateReturns(new Random('ar'), 20_000, [0], { autocorrelation: 0.6 });
  const expected = 0.02 * Math.sqrt(1.6 / 0.4 / 20_000);
  expect(robustStandardError(series) / expected).toBeCloseTo(1, 1);
});

describe('the bootstrap’s distribution', () => {
  // The quantiles of an exponential distribution, whose tail is exp(−x).
  const distribution = new NullDistribution(Float64Array.from({ length: 1999 }, (_, i) => -Math.log((i + 1) / 2000)));

  test.each([0.5, 0.05, 0.01, 1e-4])('has the p-value %f at its critical value', (level) => {
    const critical = distribution.criticalValue(level);
    expect(critical / -Math.log(level)).toBeCloseTo(1, 1);
    expect(distribution.pValue(critical + 1e-9)).toBeLessThanOrEqual(level);
    expect(distribution.pValue(critical - 1e-9)).toBeGreaterThan(level);
  });

  test('gives p-values from just above 0 to 1', () => {
    expect(distribution.pValue(0)).toBe(1);
    expect(distribution.pValue(1e6)).toBeGreaterThan(0);
  });
});

describe('Holm’s adjustment', () => {
  test('steps down, never falls, and skips tests that were not made', () => {
    const expected = [0.03, 0.06, null, 0.06, 0.02].map((p) => p && expect.closeTo(p, 12));
    expect(holm([0.01, 0.04, null, 0.03, 0.005])).toEqual(expected);
  });

  test('allows for strategies that were tried elsewhere', () => {
    const series = simulated(200, [0.1, 0.2]);
    const { comparisons, trials } = evaluateReturns(series, { trials: 7 });
    expect(trials).toBe(7);
    expect(comparisons[0].adjustedPValue).toBeCloseTo(7 * evaluateReturns(series).comparisons[0].pValue, 12);
  });

  test('keeps false alarms among ten strategies to the level', () => {
    const experiment = { dof: 4, correlation: 0.8, periods: 120, sharpes: new Array(10).fill(0.15) };
    expect(rates.averageOver(400, experiment, rates.anyAfterHolm)).toBeLessThan(0.05);
  });

  test('still finds the one real difference among 1,000', () => {
    const { comparisons } = evaluateReturns(simulated(200, [...new Array(1000).fill(0.1), 0.35]), { resamples: 499 });
    expect(comparisons.filter(({ outcome }) => outcome === 'better').map(({ strategy }) => strategy)).toEqual([
      's1000',
    ]);
  });
});

describe('comparisons', () => {
  const series = simulated(150, [0.1, 0.12, 0.16, 0.19, 0.22, 0.4, -0.2]);
  const [benchmark, returns] = series;

  test('give the difference of the Sharpe metrics, with an interval that agrees with the p-value', () => {
    const { comparisons, strategies } = evaluateReturns(series);
    expect(new Set(comparisons.map(({ outcome }) => outcome))).toEqual(
      new Set(['better', 'worse', 'indistinguishable']),
    );
    comparisons.forEach(({ sharpeDifference, interval, pValue, standardError }, i) => {
      expect(sharpeDifference).toBe(strategies[i + 1].metrics.sharpe - strategies[0].metrics.sharpe);
      expect(interval.lower > 0 || interval.upper < 0).toBe(pValue <= 0.05);
      expect((interval.upper - sharpeDifference) / standardError).toBeCloseTo(2.1, 0);
    });
  });

  test('have a p-value that depends on the seed, and not on the other strategies', () => {
    const { pValue } = evaluateReturns([benchmark, series[2]]).comparisons[0];
    expect(evaluateReturns(series).comparisons[1].pValue).toBe(pValue);
    expect(evaluateReturns([series[2], benchmark]).comparisons[0].pValue).toBeCloseTo(pValue, 12);
    expect(evaluateReturns([benchmark, series[2]], { seed: 2 }).comparisons[0].pValue).not.toBe(pValue);
  });

  test('find the loss to a steady fee', () => {
    expect(evaluateReturns([benchmark, benchmark.map((r) => r - 0.0002)]).comparisons[0].outcome).toBe('worse');
  });

  test.each([
    ['identical', runOfReturns([benchmark, benchmark])],
    ['equal but for a solver’s noise', runOfReturns([benchmark, benchmark.map((r, t) => r + 1e-7 * returns[t])])],
    ['a levered copy', runOfReturns([benchmark, benchmark.map((r) => 2 * r)])],
    ['different on two dates', runOfReturns([benchmark, benchmark.with(3, 0.1).with(70, 0.1)])],
    ['constant', runOfReturns([benchmark, benchmark.map(() => 0.001)])],
    ['constant but for one date', runOfReturns([benchmark, benchmark.map(() => 0).with(5, 0.01)])],
    ['against a constant', runOfReturns([benchmark.map(() => 0), returns])],
    ['too short', runOfReturns([benchmark.slice(0, 23), returns.slice(0, 23)])],
    ['ruined', runOfReturns([benchmark, returns.with(149, -1)])],
    ['failed', failedAfter(runOfReturns([benchmark, returns]), 1, 100)],
  ])('make up no p-value for a strategy that is %s', (_, run) => {
    const { comparisons, verdict } = evaluate(run);
    expect(comparisons[0]).toMatchObject({ pValue: null, adjustedPValue: null, interval: null, outcome: 'untested' });
    expect(comparisons[0].reason).toMatch(/^not enough data/);
    expect(verdict.headline).toContain('not enough data');
  });
});
