import { describe, expect, it } from 'vitest';
import { windowWithMoments } from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import { minVarianceWeights, volatilities, wardClusters } from '../../src/plugin/api.js';
import { allocate, dowWindow, near, stdevOf, sum } from './support.js';

const window = dowWindow();
const sorted = (clusters) => clusters.map((cluster) => cluster.toSorted((a, b) => a - b));
const clustersOf = ({ covariance }, count) =>
  sorted(wardClusters({ covariance, volatilities: volatilities({ covariance }) }, count).clusters);
const ofColumns = (columns) => windowOf({ returns: Array.from(columns[0], (_, t) => columns.map((one) => one[t])) });

describe("wardClusters agrees with SciPy 1.18's linkage", () => {
  it('on 30 stocks, in √30 clusters', () => {
    expect(clustersOf(dowWindow({ assets: 30 }))).toEqual([
      [0, 4, 11, 17],
      [1, 5, 14, 18],
      [2, 3, 7, 8, 9, 10, 13, 23, 24, 26, 27, 28, 29],
      [6, 19, 20, 21, 25],
      [12, 15, 16, 22],
    ]);
  });

  it('where the distances tie', () => {
    const correlation = (i, j) => (i === j ? 1 : i % 3 === j % 3 ? 0.5 : 0.25);
    const covariance = Float64Array.from({ length: 144 }, (_, k) => correlation(Math.floor(k / 12), k % 12));
    expect(clustersOf({ covariance }, 5)).toEqual([[0, 3, 6, 9], [1, 4, 7], [2, 5, 8], [10], [11]]);
  });
});

it('wardClusters refuses a count that is no whole number above 0', () => {
  for (const count of [0, 1.5, NaN]) expect(() => clustersOf(window, count)).toThrow(`1 or more, not ${count}`);
});

it('minVarianceWeights leaves out an asset that it would like to short', () => {
  expect([...minVarianceWeights([1, 0, 1.5, 0, 3, 0, 1.5, 0, 4])]).toEqual(near([0.75, 0.25, 0], 12));
});

// From SciPy's tree, with Clarabel for the least variances.
it.each([
  [
    'nested-clusters',
    undefined,
    [
      0.04031868, 0.0586871, 0.09108608, 0.13428349, 0.02476044, 0.02524584, 0.10417177, 0.13977975, 0.09087701,
      0.29078984,
    ],
  ],
  [
    'nested-clusters',
    5,
    [
      0.04266406, 0.02344805, 0.1123676, 0.12278932, 0.02620079, 0.01024281, 0.12882353, 0.14791091, 0.13493732,
      0.25061562,
    ],
  ],
  [
    'hierarchical-equal-risk',
    undefined,
    [
      0.14841852, 0.05016257, 0.03682065, 0.06299412, 0.1374031, 0.03468756, 0.06843303, 0.29188779, 0.05925484,
      0.10993783,
    ],
  ],
  [
    'hierarchical-equal-risk',
    5,
    [
      0.216407, 0.02225387, 0.01528289, 0.01680296, 0.20034556, 0.01538862, 0.01825373, 0.42559756, 0.04034315,
      0.02932465,
    ],
  ],
])('%s with clusters: %s gives the weights of a second program', async (name, clusters, expected) => {
  expect(await allocate(name, window, { clusters })).toEqual(near(expected, 7));
});

describe('nested-clusters', () => {
  it.each([1, 10, 99])('is minimum variance with %i clusters of 10 assets', async (clusters) => {
    expect(await allocate('nested-clusters', window, { clusters })).toEqual(
      near(await allocate('min-variance', window), 9),
    );
  });

  it('stays long only where the study allows shorts', async () => {
    const wide = dowWindow({ assets: 30 });
    expect(await allocate('nested-clusters', wide, {}, { minWeight: -1 })).toEqual(
      await allocate('nested-clusters', wide),
    );
  });

  it('splits a weight equally between twins', async () => {
    const columns = [0, 1, 2].map((j) => window.column(j));
    const [a, b, c] = await allocate('min-variance', ofColumns(columns));
    const x = await allocate('nested-clusters', ofColumns([...columns, columns[0]]), { clusters: 3 });
    expect(x).toEqual(near([a / 2, b, c, a / 2], 8));
  });

  it('finds a perfect hedge, inside a cluster or across them', async () => {
    const hedged = ofColumns([window.column(0), window.column(0).map((value) => -3 * value), window.column(1)]);
    for (const clusters of [1, 3])
      expect(await allocate('nested-clusters', hedged, { clusters })).toEqual(near([0.75, 0.25, 0], 8));
  });

  it('has no risk where three rows allow that', async () => {
    const short = dowWindow({ length: 3, assets: 30 });
    const x = await allocate('nested-clusters', short);
    expect(stdevOf(short, x)).toBeLessThan(1e-8);
    expect(sum(x)).toBeCloseTo(1, 9);
  });
});

describe('hierarchical-equal-risk', () => {
  it('is inverse variance in one cluster', async () => {
    const scores = [...volatilities(window)].map((sigma) => sigma ** -2);
    const expected = scores.map((score) => score / sum(scores));
    expect(await allocate('hierarchical-equal-risk', window, { clusters: 1 })).toEqual(near(expected, 12));
  });

  it("sums the variances of a side's clusters", async () => {
    // A and B join first. At the root they have 1 + 4 against C's 3, and then 1 against 4.
    const covariance = [
      [0.01, 0.018, 0],
      [0.018, 0.04, 0],
      [0, 0, 0.03],
    ];
    const three = windowWithMoments({ assets: [...'ABC'], mean: [0, 0, 0], covariance }, 20);
    expect(await allocate('hierarchical-equal-risk', three, { clusters: 7 })).toEqual(near([0.3, 0.075, 0.625], 10));
  });
});
