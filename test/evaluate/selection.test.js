import { describe, expect, test } from 'vitest';
import * as rates from '../../bench/rejection-rates.js';
import { crossValidate, evaluate, expectedMaximum, probabilisticSharpe } from '../../src/evaluate/index.js';
import { momentsOf } from '../../src/math/index.js';
import { average, evaluateReturns, runOfReturns, sharpeOf, simulated, withStrategies } from './fixtures.js';

const FAT_TAILS = { dof: 4, correlation: 0.8 };
const alike = (count, sharpe) => new Array(count).fill(sharpe);

describe('the deflated Sharpe ratio', () => {
  // Bailey and López de Prado (2014): a yearly ratio of 2.5 over 1,250 days, among trials whose ratios have variance ½.
  test.each([
    [100, -3, 10, 0.9004],
    [46, -3, 10, 0.9505],
    [88, 0, 3, 0.9505],
  ])('reproduces the paper’s example with %i trials', (trials, skewness, kurtosis, published) => {
    const moments = { count: 1250, mean: 2.5 / Math.sqrt(250), stdev: 1, skewness, kurtosis };
    expect(probabilisticSharpe(moments, Math.sqrt(0.5 / 250) * expectedMaximum(trials))).toBeCloseTo(published, 4);
  });

  test('counts every strategy but the benchmark as a trial, the ruined too', () => {
    const series = simulated(200, [0.5, 0.1, 0.2, 0.3, 0.1]);
    const { trials, strategies } = evaluateReturns(series.with(4, series[4].with(9, -1)));
    const spread = momentsOf(Float64Array.from(series.slice(1, 4).map(sharpeOf))).stdev;
    const expected = probabilisticSharpe(momentsOf(Float64Array.from(series[2])), spread * expectedMaximum(4));
    expect(trials).toBe(4);
    expect(strategies[2].deflatedSharpe).toBeCloseTo(expected, 12);
  });

  test('is the probabilistic one for a single trial, and falls as trials are owned up to', () => {
    const [one, ten, thousand] = [1, 10, 1000].map(
      (trials) => evaluateReturns(simulated(200, [0.1, 0.2]), { trials }).strategies[1],
    );
    expect(one.deflatedSharpe).toBe(one.metrics.probabilisticSharpe);
    expect(ten.deflatedSharpe).toBeLessThan(one.deflatedSharpe);
    expect(thousand.deflatedSharpe).toBeLessThan(ten.deflatedSharpe);
  });

  test.each([1, 20])('seldom sees skill in the best of %i without any, and finds it where it is', (trials) => {
    const rate = (sharpes) => rates.averageOver(500, { ...FAT_TAILS, periods: 250, sharpes }, rates.bestSeemsSkilled);
    expect(rate(alike(trials, 0))).toBeLessThan(0.05 + rates.samplingMargin(500));
    expect(rate([...alike(trials - 1, 0), 0.4])).toBeGreaterThan(0.9);
  });
});

describe('the model confidence set', () => {
  test.each([0, 0.3])('seldom drops any of ten equal strategies at autocorrelation %f', (autocorrelation) => {
    const experiment = { ...FAT_TAILS, autocorrelation, periods: 120, sharpes: alike(10, 0.15) };
    expect(rates.averageOver(800, experiment, rates.anyEliminated)).toBeLessThan(0.05);
  });

  test('drops the inferior, the worst first, and goes by Sharpe ratio, not by return', () => {
    const series = simulated(600, [0.1, 0.3, -0.2, 0.3]);
    const { confidenceSet } = evaluateReturns(
      series.with(
        0,
        series[0].map((r) => 5 * r),
      ),
    );
    expect(confidenceSet).toEqual({ included: ['s1', 's3'], excluded: ['s2', 's0'] });
  });

  test('narrows a large field to its leaders', () => {
    const { confidenceSet } = evaluateReturns(simulated(400, [...alike(60, -0.1), ...alike(10, 0.1), 0.4, 0.4]));
    expect(confidenceSet.included).toEqual(['s70', 's71']);
  });

  test('drops a strategy that steadily trails another, however noisy the rest are', () => {
    const [steady] = simulated(400, [0.1]);
    const [noisy] = simulated(400, [0.1], 2);
    expect(evaluateReturns([steady, noisy, steady.map((r) => r - 0.0002)]).confidenceSet.excluded).toEqual(['s2']);
  });

  test('keeps identical strategies together', () => {
    const [poor, good] = simulated(400, [0, 0.3]);
    expect(evaluateReturns([poor, good, good, good]).confidenceSet.included).toEqual(['s1', 's2', 's3']);
  });
});

describe('the probability of overfitting', () => {
  test.each([3, 6])('averages one half among %i strategies of noise', (count) => {
    const mean = rates.averageOver(300, { ...FAT_TAILS, periods: 100, sharpes: alike(count, 0) }, rates.overfitting);
    expect(Math.abs(mean - 0.5)).toBeLessThan(0.05);
  });

  test('is near zero with one planted good strategy', () => {
    const experiment = { ...FAT_TAILS, periods: 442, sharpes: [...alike(19, 0), 0.2] };
    expect(rates.averageOver(20, experiment, rates.overfitting)).toBeLessThan(0.01);
  });

  test('equals a plain version that goes split by split', () => {
    const series = simulated(48, [0.1, 0.1, 0.15, 0.1]);
    const picks = [];
    for (let mask = 0; mask < 2 ** 16; mask++) {
      if (mask.toString(2).replaceAll('0', '').length !== 8) continue;
      const on = (bit) =>
        series.map((returns) => sharpeOf(returns.filter((_, t) => ((mask >> Math.floor(t / 3)) & 1) === bit)));
      const [training, testing] = [on(1), on(0)];
      const pick = training.indexOf(Math.max(...training));
      const relativeRank = testing.filter((sharpe) => sharpe <= testing[pick]).length / 5;
      picks.push({
        logit: Math.log(relativeRank / (1 - relativeRank)),
        inSample: training[pick],
        outOfSample: testing[pick],
      });
    }
    const mean = (figure) => expect.closeTo(average(picks.map((pick) => Number(figure(pick)))), 4);
    expect(
      crossValidate(
        series.map((returns) => Float64Array.from(returns)),
        4,
      ),
    ).toMatchObject({
      splits: picks.length,
      probability: mean(({ logit }) => logit <= 0),
      probabilityOfLoss: mean(({ outOfSample }) => outOfSample < 0),
      inSampleSharpe: mean(({ inSample }) => 2 * inSample),
      outOfSampleSharpe: mean(({ outOfSample }) => 2 * outOfSample),
    });
  });

  test('is given for each grid and for all together, but not where the cells are identical', () => {
    const [benchmark, a, b, c] = simulated(100, [0.1, 0.1, 0.4, 0.1]);
    const cells = (...families) => families.map((family) => family && { cell: { family, values: {} } });
    const summary = (series, changes) =>
      evaluate(withStrategies(runOfReturns(series), changes)).overfitting.map(({ family, candidates, best }) => [
        family,
        candidates,
        best,
      ]);
    expect(summary([benchmark, a, b], cells(null, 'g', 'g'))).toEqual([['g', 2, 's2']]);
    expect(summary([benchmark, a, b, c, c], cells(null, 'g', 'g', 'h', 'h'))).toEqual([
      ['g', 2, 's2'],
      [null, 4, 's2'],
    ]);
  });
});

test('a tuned strategy stands beside the best of its candidates in hindsight', () => {
  const run = runOfReturns(simulated(200, [0.9, 0.1, 0.5, 0.3, 0.2]));
  const followed = ['s1', 's3', 's2'].map((strategy, k) => ({ date: run.dates[k], strategy }));
  const { tuning, strategies, verdict } = evaluate(
    withStrategies(run, { 4: { tuning: { candidates: ['s1', 's2', 's3'], followed } } }),
  );
  const [, , bestSharpe, medianSharpe, sharpe] = strategies.map(({ metrics }) => metrics.sharpe);
  expect(tuning).toEqual([
    { strategy: 's4', sharpe, candidates: 3, switches: 2, bestInHindsight: 's2', bestSharpe, medianSharpe },
  ]);
  expect(verdict.details.join(' ')).toContain('The best of its 3 candidates in hindsight, s2,');
});

test('universes give the spread of each metric, and count ruin and a tie as no win', () => {
  const result = (name, sharpe) => ({
    name,
    status: sharpe === null ? 'ruined' : 'ok',
    fallbacks: 1,
    metrics: { sharpe },
  });
  const pairs = [
    [1, 2],
    [1, 3],
    [1, 1],
    [1, 0],
    [1, null],
    [null, 4],
  ];
  const outcomes = pairs.map(([base, own]) => ({
    assets: [],
    from: '',
    to: '',
    strategies: [result('s0', base), result('s1', own)],
  }));
  const { universes, verdict } = evaluate({
    ...runOfReturns(simulated(30, [0, 0])),
    universes: { description: '', baseline: 's0', outcomes },
  });
  const [baseline, strategy] = universes.strategies;
  expect(baseline).toMatchObject({ winRate: null, sharpeDifference: null, ruined: 1 });
  expect(strategy).toMatchObject({
    wins: 3,
    compared: 6,
    winRate: 0.5,
    ruined: 1,
    fallbacks: 6,
    sharpeDifference: { count: 4, median: 0.5 },
  });
  expect(strategy.metrics.sharpe).toEqual({
    count: 5,
    mean: 2,
    min: 0,
    p5: 0.2,
    p25: 1,
    median: 2,
    p75: 3,
    p95: 3.8,
    max: 4,
  });
  expect(strategy.metrics.cagr).toBeNull();
  expect(verdict.details.join(' ')).toContain('beaten by s1 in 3 of 6');
});
