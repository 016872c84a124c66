import { describe, expect, it } from 'vitest';
import { contextFactory, eightAssetExample, optimizeWindow, windowWithMoments } from '../../src/analysis/index.js';
import {
  meanLoss,
  meanUncertainty,
  nearestSemidefinite,
  Random,
  sampleMeans,
  scaled,
  stdev,
} from '../../src/plugin/api.js';
import {
  allocate,
  dowWindow,
  expectLeast,
  farthest,
  meanOf,
  near,
  plugins,
  stdevOf,
  sum,
  varianceOf,
} from './support.js';

const window = windowWithMoments(eightAssetExample, 100);
/** The 0.95 quantile of χ² with 8 degrees of freedom, from tables. */
const Q95 = 15.507313055865;
const C = { resample: 1 / 100, chi: (99 * 8) / (100 * 92) };

describe.each(['resample', 'chi'])('sampling %s', (sampling) => {
  const root = Math.sqrt(C[sampling] * Q95);

  it('draws means with the covariance cQ', () => {
    expect(meanUncertainty(window, sampling)).toBeCloseTo(C[sampling], 15);
    const { returns } = sampleMeans(window, sampling, 20_000, new Random(1));
    const squares = returns.filter((_, k) => k % 8 === 0).map((mean) => (mean - 0.01016) ** 2);
    expect(sum(squares) / 20_000 / (C[sampling] * 0.00098)).toBeCloseTo(1, 1);
  });

  it('Theorem 2.1: the ellipsoid adds √χ to the aversion to standard deviation', async () => {
    const aversion = 0.1;
    const { weights } = await optimizeWindow(
      { window },
      { minimize: [meanLoss(window), scaled(aversion + root, stdev(window))] },
    );
    // The adversary's mean, μ − √χ·Qx/σ, lies on the ellipsoid. If x is also the best answer to it, the two are a saddle point.
    const x = [...weights];
    const pull = (i) => sum(x.map((weight, j) => window.covariance[i * 8 + j] * weight)) / stdevOf(window, x);
    const worstMean = window.mean.map((mean, i) => mean - root * pull(i));
    expectLeast((y) => aversion * stdevOf(window, y) - sum(y.map((weight, j) => weight * worstMean[j])), x);

    const sameAversion = aversion / (2 * stdevOf(window, x));
    expect(await allocate('minmax-robust', window, { riskAversion: sameAversion, sampling })).toEqual(near(x, 5));
  });

  it.each([0, 10, 300])(
    'Theorem 2.2: at λ = %s the ellipsoid is mean-variance with a larger λ',
    async (riskAversion) => {
      const x = await allocate('minmax-robust', window, { riskAversion, sampling });
      const larger = riskAversion + root / (2 * stdevOf(window, x));
      expect(await allocate('mean-variance', window, { riskAversion: larger })).toEqual(near(x, 5));
    },
  );

  it.each([
    ['cvar-robust', {}],
    ['cvar-robust', { smoothing: 1e-4 }],
    ['minmax-robust', { set: 'interval', quantile: 0.1 }],
  ])('sampled %s %j converges to its closed form', async (name, { smoothing, ...params }) => {
    const dow = dowWindow();
    const weights = (more) => allocate(name, dow, { ...params, sampling, ...more }, { minWeight: -0.1 });
    const exact = await weights({});
    const error = async (samples) => farthest(await weights({ samples, ...(smoothing && { smoothing }) }), exact);
    const [few, many] = [await error(100), await error(40_000)];
    expect(many).toBeLessThan(0.02);
    expect(many).toBeLessThan(few / 3);
  });
});

it('draws the same means for the same seed and date, and others otherwise', async () => {
  const weights = (seed, date) => allocate('cvar-robust', window, { samples: 500, seed }, {}, { date });
  const first = await weights(1, '2020-01-03');
  expect(await weights(1, '2020-01-03')).toEqual(first);
  expect(await weights(2, '2020-01-03')).not.toEqual(first);
  expect(await weights(1, '2020-01-10')).not.toEqual(first);
});

it('the intervals charge short positions too', async () => {
  const dow = dowWindow();
  const deltas = dow.assets.map((_, j) => 0.5244005127 * Math.sqrt(dow.covariance[j * 11] / 100));
  const x = await allocate(
    'minmax-robust',
    dow,
    { set: 'interval', quantile: 0.3, riskAversion: 1 },
    { minWeight: -0.1, maxWeight: 2 },
  );
  expect(Math.min(...x)).toBeLessThan(-0.01);
  expectLeast(
    (y) => varianceOf(dow, y) - meanOf(dow, y) + sum(y.map((weight, j) => deltas[j] * Math.abs(weight))),
    x,
    -0.1,
  );
});

describe('Tables D.1 and D.2 of Zhu, Coleman and Li', () => {
  it.each([
    [0.9, 500, [0.03, 0, 0, 0.03, 0.37, 0.03, 0.05, 0.49]],
    [0.9, 1000, [0.03, 0, 0, 0.01, 0.38, 0.03, 0.05, 0.51]],
    [0.6, 500, [0.03, 0, 0, 0.04, 0.37, 0.03, 0.05, 0.48]],
    [0.3, 1000, [0.02, 0, 0, 0.01, 0.38, 0.03, 0.05, 0.5]],
    [0.3, 0, [1, 0, 0, 0, 0, 0, 0, 0]],
  ])('CVaR-robust at β = %s and λ = %s is near their one draw', async (confidence, riskAversion, published) => {
    expect(
      farthest(await allocate('cvar-robust', window, { confidence, riskAversion, sampling: 'chi' }), published),
    ).toBeLessThan(0.06);
  });

  it('the worst sampled means put everything in asset 4 at λ = 0', async () => {
    const params = { set: 'interval', quantile: 0, samples: 10_000, sampling: 'chi', riskAversion: 0 };
    expect(await allocate('minmax-robust', window, params)).toEqual(near([0, 0, 0, 1, 0, 0, 0, 0], 9));
  });
});

describe('covarianceQuantile', () => {
  const params = { set: 'interval', quantile: 0.2, riskAversion: 10 };

  // From NumPy's eigenvalues and Clarabel. With 4 rows, the upper ends have a negative eigenvalue.
  it.each([
    [100, -0.000059372],
    [4, -0.0190295517],
  ])('reaches the optimum of a second program on %i rows', (length, least) => {
    const plugin = plugins['minmax-robust'];
    const context = contextFactory()(dowWindow({ length }));
    const { objective } = plugin.allocate(context, plugin.params.parse({ ...params, covarianceQuantile: 0.025 }));
    expect(objective).toBeCloseTo(least, 9);
  });

  it('changes nothing at 0.5', async () => {
    const certain = await allocate('minmax-robust', window, params);
    expect(await allocate('minmax-robust', window, { ...params, covarianceQuantile: 0.5 })).toEqual(near(certain, 12));
  });

  it.each([{ minWeight: -0.1 }, { bounds: { AA: { min: -0.1 } } }])('refuses the shorts of %j', (constraints) =>
    expect(allocate('minmax-robust', dowWindow(), { ...params, covarianceQuantile: 0.1 }, constraints)).rejects.toThrow(
      /covarianceQuantile.*minWeight/,
    ),
  );

  it('objects to shorts before any work, where the setting has them', () => {
    const { validate, params: schema } = plugins['minmax-robust'];
    const setting = { assets: ['A'], eligible: 1, window: 9, allowsShorts: true };
    expect(validate(setting, schema.parse({ ...params, covarianceQuantile: 0.1 }))).toMatch(
      /covarianceQuantile.*minWeight/,
    );
    expect(validate(setting, schema.parse(params))).toBeUndefined();
  });

  it('nearestSemidefinite keeps only the positive eigenvalue', () => {
    // The eigenvalues are 3, along (1, 1), and −1.
    expect([...nearestSemidefinite([1, 2, 2, 1])]).toEqual(near([1.5, 1.5, 1.5, 1.5], 12));
  });
});
