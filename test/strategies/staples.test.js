import { describe, expect, it } from 'vitest';
import { windowWithMoments } from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import { Random } from '../../src/math/index.js';
import {
  allocate,
  average,
  deviationsOf,
  dowWindow,
  expectLeast,
  meanOf,
  near,
  returnsOf,
  stdevOf,
  sum,
  tailMean,
  varianceOf,
} from './support.js';

const window = dowWindow();
const sigmas = window.assets.map((_, i) =>
  stdevOf(
    window,
    window.assets.map((_, j) => Number(i === j)),
  ),
);
const neverSolve = { optimize: () => expect.unreachable('feasible weights need no solve') };

function riskShares(sample, x) {
  const portfolio = deviationsOf(sample, x);
  const covariance = (j) => sum(portfolio.map((deviation, t) => deviation * sample.column(j)[t])) / (sample.length - 1);
  return x.map((weight, j) => (weight * covariance(j)) / varianceOf(sample, x));
}

describe('rules', () => {
  it('equal-weight is exactly 1/n, whatever the return floor', async () => {
    expect(await allocate('equal-weight', window, {}, { minReturn: 1 }, neverSolve)).toEqual(Array(10).fill(0.1));
  });

  it('a bound moves a rule to the nearest allowed weights', async () => {
    const x = await allocate('equal-weight', window, {}, { bounds: { AA: { max: 0.01 } } });
    expect(x).toEqual(near([0.01, ...Array(9).fill(0.11)], 9));
  });

  it('inverse-volatility gives every holding the same volatility', async () => {
    const x = await allocate('inverse-volatility', window, {}, {}, neverSolve);
    expect(x.map((weight, j) => weight * sigmas[j])).toEqual(near(Array(10).fill(x[0] * sigmas[0]), 14));
  });

  it.each([
    'inverse-volatility',
    'risk-parity',
    'hierarchical-risk-parity',
    'hierarchical-equal-risk',
    'nested-clusters',
  ])('%s names an asset that never moves, unless it is barred', async (name) => {
    const still = windowOf({
      assets: ['Stock', 'Cash'],
      returns: [
        [0.01, 0.001],
        [-0.02, 0.001],
        [0.03, 0.001],
      ],
    });
    await expect(allocate(name, still)).rejects.toThrow('Cash has no variance');
    expect(await allocate(name, still, {}, { bounds: { Cash: { max: 0 } } })).toEqual([1, 0]);
  });

  it('hierarchical-risk-parity agrees with a bisection of the single-linkage tree of SciPy 1.17', async () => {
    const expected = [
      0.0611994264, 0.0992843033, 0.0835683135, 0.1228693981, 0.0642942022, 0.0690229839, 0.1003995465, 0.1203580604,
      0.1177116524, 0.1612921134,
    ];
    expect(await allocate('hierarchical-risk-parity', window)).toEqual(near(expected, 9));
  });

  it('hierarchical-risk-parity is inverse variance for uncorrelated assets', async () => {
    const variances = [1, 2, 4, 8, 8];
    const covariance = variances.map((value, i) => variances.map((_, j) => (i === j ? value / 1e4 : 0)));
    const uncorrelated = windowWithMoments({ assets: [...'ABCDE'], mean: Array(5).fill(0), covariance }, 30);
    expect(await allocate('hierarchical-risk-parity', uncorrelated)).toEqual(
      near(
        variances.map((value) => 0.5 / value),
        12,
      ),
    );
  });

  it('fixed-weights gives its weights, and fails where an asset is not eligible', async () => {
    expect(await allocate('fixed-weights', dowWindow({ assets: 3 }), { weights: { T: 0.6, AA: 0.4 } })).toEqual([
      0.4, 0, 0.6,
    ]);
    await expect(allocate('fixed-weights', window, { weights: { MSFT: 1 } })).rejects.toThrow(/MSFT .* not eligible/);
  });

  it('buy-and-hold buys once', async () => {
    const state = {};
    expect(await allocate('buy-and-hold', window, {}, {}, { state })).toEqual(Array(10).fill(0.1));
    expect(await allocate('buy-and-hold', window, {}, {}, { state: JSON.parse(JSON.stringify(state)) })).toBe('hold');
  });
});

describe('risk-parity', () => {
  it('gives each asset its share of the variance', async () => {
    expect(riskShares(window, await allocate('risk-parity', window))).toEqual(near(Array(10).fill(0.1), 9));
    const x = await allocate('risk-parity', window, { budgets: { AA: 0.6, AXP: 0 } });
    expect(riskShares(window, x)).toEqual(near([0.6, 0, ...Array(8).fill(0.05)], 9));
  });

  it.each([1e-3, 2e-4, 1e-5])('does so for two funds and an inverse one that track to %f', async (error) => {
    const random = new Random('hedge');
    const fundsOn = (index) => [index, index, -index].map((value) => value + error * random.normal());
    const returns = Array.from({ length: 120 }, () => [
      ...fundsOn(0.02 * random.normal()),
      0.02 * random.normal(),
      0.01 * random.normal(),
    ]);
    const hedged = windowOf({ returns });
    expect(riskShares(hedged, await allocate('risk-parity', hedged))).toEqual(near(Array(5).fill(0.2), 7));
    const x = await allocate('risk-parity', hedged, { budgets: { 'asset 1': 0.001, 'asset 5': 0 } });
    expect(riskShares(hedged, x)).toEqual(near([0.001, 0.333, 0.333, 0.333, 0], 7));
  });

  it('leaves out an asset that may not be bought', async () => {
    const x = await allocate('risk-parity', window, {}, { bounds: { AXP: { max: 0 } } }, neverSolve);
    expect(riskShares(window, x)).toEqual(near([1 / 9, 0, ...Array(8).fill(1 / 9)], 9));
  });

  it('copes with an almost perfect hedge', async () => {
    const covariance = [
      [1, -1.9998, 0.1],
      [-1.9998, 4, -0.2],
      [0.1, -0.2, 1],
    ].map((row) => row.map((value) => value / 1e4));
    const hedged = windowWithMoments({ assets: [...'ABC'], mean: [0, 0, 0], covariance }, 30);
    expect(riskShares(hedged, await allocate('risk-parity', hedged))).toEqual(near([1 / 3, 1 / 3, 1 / 3], 8));
  });

  it('says why a perfect hedge has no answer', async () => {
    const perfect = windowOf({
      returns: [
        [0.01, -0.01, 0.02],
        [-0.02, 0.02, 0.01],
        [0.03, -0.03, 0],
        [0, 0, -0.01],
      ],
    });
    await expect(allocate('risk-parity', perfect)).rejects.toThrow('next to no variance');
  });
});

describe('optimisers', () => {
  function drawdownsOf(x) {
    let [level, peak] = [0, 0];
    return returnsOf(window, x).map((value) => (peak = Math.max(peak, (level += value))) - level);
  }

  it.each([
    ['max-return', {}, (x) => -meanOf(window, x)],
    ['min-variance', {}, (x) => varianceOf(window, x)],
    ['mean-variance', { riskAversion: 8 }, (x) => 8 * varianceOf(window, x) - meanOf(window, x)],
    ['mad', {}, (x) => average(deviationsOf(window, x).map(Math.abs))],
    ['semivariance', {}, (x) => sum(deviationsOf(window, x).map((d) => Math.min(0, d) ** 2))],
    ['cdar', { confidence: 0.9 }, (x) => tailMean(drawdownsOf(x), 0.9)],
    ['max-sharpe', {}, (x) => -(meanOf(window, x) - 0.001) / stdevOf(window, x)],
    ['max-diversification', {}, (x) => -sum(x.map((weight, j) => weight * sigmas[j])) / stdevOf(window, x)],
  ])('no step improves on %s', async (name, params, objective) => {
    for (const minWeight of [0, -0.05]) {
      expectLeast(
        objective,
        await allocate(name, window, params, { minWeight, maxWeight: 2 }, { riskFree: 0.001 }),
        minWeight,
      );
    }
  });

  it('max-sharpe is the tangency portfolio, Q⁻¹(μ − r)', async () => {
    const pair = windowWithMoments(
      {
        assets: ['A', 'B'],
        mean: [0.05, 0.03],
        covariance: [
          [0.04, 0],
          [0, 0.01],
        ],
      },
      10,
    );
    expect(await allocate('max-sharpe', pair, {}, {}, { riskFree: 0.01 })).toEqual(near([1 / 3, 2 / 3], 7));
  });

  it('max-sharpe fails, with the reason, where nothing beats the risk-free rate', async () => {
    await expect(allocate('max-sharpe', window, {}, {}, { riskFree: 0.05 })).rejects.toThrow('positive excess return');
  });
});
