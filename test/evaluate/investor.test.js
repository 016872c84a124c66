import { describe, expect, test } from 'vitest';
import { runOfReturns } from '../../bench/simulated-returns.js';
import { evaluate } from '../../src/evaluate/index.js';
import { runStudy } from '../../src/index.js';
import { datesEvery } from '../helpers.js';

const monthEnds = (year, month, length) =>
  Array.from({ length }, (_, k) => new Date(Date.UTC(year, month + k, 0)).toISOString().slice(0, 10));

function metricsOn(dates, ...series) {
  const run = { ...runOfReturns(series), dates, frequency: 'monthly', periodsPerYear: 12 };
  return evaluate(run, { resamples: 499 }).strategies.at(-1).metrics;
}

describe('from July 2000 to March 2004', () => {
  const dates = monthEnds(2000, 6, 46);
  const RATES = { 2000: 0.1, 2001: 0.01, 2002: -0.02, 2003: 0.03, 2004: -0.1 };
  const returns = dates.slice(1).map((date) => RATES[date.slice(0, 4)]);

  test('trailing returns need their whole length', () => {
    expect(metricsOn(dates, returns)).toMatchObject({
      return1y: expect.closeTo(1.03 ** 9 * 0.9 ** 3 - 1, 12),
      return3y: expect.closeTo((1.01 ** 9 * 0.98 ** 12 * 1.03 ** 12 * 0.9 ** 3) ** (1 / 3) - 1, 12),
      return5y: null,
      return10y: null,
      winRate: 30 / 45,
    });
  });

  test('the best and worst year are whole ones', () => {
    expect(metricsOn(dates, returns)).toMatchObject({
      bestYear: expect.closeTo(1.03 ** 12 - 1, 12),
      worstYear: expect.closeTo(0.98 ** 12 - 1, 12),
    });
    expect(metricsOn(dates.slice(0, 12), returns.slice(0, 11))).toMatchObject({ bestYear: null, worstYear: null });
  });

  test('ruin is the worst year, and leaves no trailing return', () => {
    expect(metricsOn(dates, returns, returns.with(20, -1))).toMatchObject({
      bestYear: expect.closeTo(1.01 ** 12 - 1, 12),
      worstYear: -1,
      return1y: null,
      upCapture: null,
    });
  });
});

test('capture ratios take the rises and the falls apart, and skip flat periods', () => {
  const [benchmark, own] = [
    [0.02, -0.04, 0, 0.02],
    [0.01, -0.01, 0.5, 0.01],
  ];
  expect(metricsOn(monthEnds(2000, 1, 5), benchmark, own)).toMatchObject({
    upCapture: expect.closeTo((1.01 ** 12 - 1) / (1.02 ** 12 - 1), 12),
    downCapture: expect.closeTo((0.99 ** 12 - 1) / (0.96 ** 12 - 1), 12),
  });
  expect(metricsOn(monthEnds(2000, 1, 3), [0.01, 0.02], [0.01, 0.01]).downCapture).toBeNull();
});

describe("the assets' own figures", () => {
  const wave = (t) => 0.02 * Math.sin(t);

  test('cover the tested dates, and a late listing its own', async () => {
    const returns = Array.from({ length: 70 }, (_, t) => [
      t < 10 ? 0.05 : wave(t),
      -2 * wave(t),
      t < 40 ? null : 0.01 + wave(t),
      t < 60 ? null : wave(2 * t),
    ]);
    const data = { dates: datesEvery(7, 70), assets: ['a', 'mirror', 'late', 'later'], returns };
    const { assetStatistics, dates } = await runStudy({ data, window: 10, strategies: ['equal-weight'] });
    const growth = (j, from) => returns.slice(from).reduce((total, row) => total * (1 + row[j]), 1);
    expect(dates).toHaveLength(61);
    expect(assetStatistics.metrics.map(({ observations }) => observations)).toEqual([60, 60, 30, 10]);
    expect(assetStatistics.metrics[0].totalReturn).toBeCloseTo(growth(0, 10) - 1, 12);
    expect(assetStatistics.metrics[2].cagr).toBeCloseTo(growth(2, 40) ** (52 / 30) - 1, 12);
    expect(assetStatistics.correlations.values[0]).toEqual(
      [1, -1, 1].map((value) => expect.closeTo(value, 12)).concat(null),
    );
  });

  test('correlate the 30 that mattered most', async () => {
    const assets = Array.from({ length: 33 }, (_, j) => `a${j}`);
    const returns = Array.from({ length: 30 }, (_, t) => assets.map((_, j) => 0.001 * j + (t % 2 ? 0.01 : -0.01)));
    const study = { data: { dates: datesEvery(7, 30), assets, returns }, window: 2, strategies: ['equal-weight'] };
    const { metrics, correlations } = (await runStudy(study)).assetStatistics;
    expect(metrics).toHaveLength(33);
    expect(correlations.assets).toEqual(assets.slice(3));
  });
});
