import { describe, expect, test } from 'vitest';
import * as rates from '../../bench/rejection-rates.js';
import { alike, PROCESSES, simulateReturns } from '../../bench/simulated-returns.js';
import { blockStandardError, varianceRatio } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';
import { evaluateReturns, sharpeOf, simulated } from './fixtures.js';

const regimes = { shift: 0.15, spell: 52 };

describe('under slowly switching means', () => {
  test('the verdict on seven strategies keeps its level, which the usual blocks do not', () => {
    const experiment = { regimes, correlation: 0.5, periods: 442, sharpes: alike(8, 0.15) };
    expect(rates.averageOver(60, experiment, rates.anyOnUsualBlocks)).toBeGreaterThan(0.25);
    expect(rates.averageOver(150, experiment, rates.anyAfterHolm)).toBeLessThan(0.05 + rates.samplingMargin(150));
  });

  test('the standard error of long blocks is that of a Markov chain in noise', () => {
    const [periods, persistence] = [200_000, 1 - 2 / regimes.spell];
    const [series] = simulateReturns(new Random('chain'), periods, [0], { regimes });
    const longRunVariance = 1 + (regimes.shift ** 2 * (1 + persistence)) / (1 - persistence);
    expect(blockStandardError(series, 500) / (0.02 * Math.sqrt(longRunVariance / periods))).toBeCloseTo(1, 1);
  });

  test.each([{ regimes: { shift: 1, spell: 5 } }, { crashes: { size: 6, chance: 0.02 } }])(
    'the simulation with %j has the Sharpe ratio that it was given',
    (process) => {
      const [, series] = simulateReturns(new Random('true'), 100_000, [0.3, 0.3], process);
      expect(Math.abs(sharpeOf([...series]) - 0.3)).toBeLessThan(0.015);
    },
  );
});

test('the variance ratio is the variance of sums over that of their terms', () => {
  // Every other value is zero, as the ratio leaves out the first lag.
  const values = simulated(40, [0])[0].map((value, t) => (t % 2 ? 0 : value));
  const [horizon, size] = [8, Math.hypot(...values)];
  const ratioOf = (series) => varianceRatio([Float64Array.from(series, (value) => value / size)], horizon).ratio;
  const sums = Array.from({ length: 40 + horizon - 1 }, (_, t) =>
    values.slice(Math.max(0, t + 1 - horizon), t + 1).reduce((total, value) => total + value),
  );
  const expected = sums.reduce((total, sum) => total + sum ** 2, 0) / horizon / size ** 2;
  // A lone value has no autocorrelation, so dividing by its ratio takes out the correction for the mean.
  expect(ratioOf(values) / ratioOf(values.map((_, t) => (t === 0 ? size : 0)))).toBeCloseTo(expected, 12);
});

test.each(Object.entries(PROCESSES))('%s returns are seldom taken for slowly dependent ones', (_, process) => {
  expect(rates.averageOver(600, { ...process, periods: 200, sharpes: [0.15, 0.15] }, rates.anySlow)).toBeLessThan(
    0.025,
  );
});

describe('an evaluation', () => {
  const [benchmark, ...others] = simulated(400, alike(8, 0.1));
  /** Ahead by `size` for `spell` periods, then as far behind. */
  const inSpells = (returns, size, spell) => returns.map((r, t) => r + (Math.floor(t / spell) % 2 ? -size : size));

  test('has the usual blocks, and no word of them, for independent returns', () => {
    const { slowDependence, verdict } = evaluateReturns([benchmark, ...others]);
    expect(slowDependence).toBeNull();
    expect(verdict.details.join()).not.toContain('blocks');
  });

  test('widens the interval of a strategy that leads in long spells, and says so', () => {
    const series = [benchmark, inSpells(others[0], 0.004, 100)];
    const { slowDependence, comparisons, verdict } = evaluateReturns(series);
    expect(slowDependence).toEqual({ strategies: ['s1'], inRun: true, blockLength: 50, usualBlockLength: 5 });
    expect(verdict.details.join()).toContain(
      's1 leads and trails s0 in long spells (slow dependence), so its test uses longer blocks (50 periods in place of 5).',
    );
    // The same periods in another order have the same Sharpe ratios, and no spells.
    const shuffled = evaluateReturns(series.map((returns) => returns.map((_, t) => returns[(t * 157) % 400])));
    expect(shuffled.slowDependence).toBeNull();
    expect(comparisons[0].standardError).toBeGreaterThan(2 * shuffled.comparisons[0].standardError);
  });

  test('allows in the adjusted p-values alone for spells that only the strategies together show', () => {
    const rivals = others.map((returns, i) => inSpells(returns, 0.003, 60 + 20 * i));
    const steady = others[0].map((r) => r + 0.002);
    const together = evaluateReturns([benchmark, steady, ...rivals]);
    const alone = evaluateReturns([benchmark, steady], { trials: 8 });
    expect([together.slowDependence.inRun, alone.slowDependence]).toEqual([true, null]);
    const { adjustedPValue, outcome, ...own } = alone.comparisons[0];
    expect(together.comparisons[0]).toMatchObject(own);
    expect(outcome).toBe('better');
    expect(together.comparisons[0].adjustedPValue).toBeGreaterThan(adjustedPValue);
    expect(together.verdict.details.join()).toContain('the adjusted p-values and the confidence set use longer blocks');
  });

  test('finds no spells in a steady lead', () => {
    expect(evaluateReturns([benchmark, others[0].map((r) => r + 0.01)]).slowDependence).toBeNull();
  });
});
