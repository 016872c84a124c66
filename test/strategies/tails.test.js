import { describe, expect, it } from 'vitest';
import { windowWithMoments } from '../../src/analysis/index.js';
import { ellipticalFactor } from '../../src/plugin/api.js';
import {
  allocate,
  cvarOf,
  dowWindow,
  expectLeast,
  meanOf,
  near,
  plugins,
  returnsOf,
  skewnessOf,
  stdevOf,
  sum,
  varianceOf,
} from './support.js';

const window = dowWindow();

describe('distortions', () => {
  const distorted = (sample, g) => (x) => {
    const losses = returnsOf(sample, x).map((value, t) => ({
      loss: -value,
      probability: sample.probabilities?.[t] ?? 1 / sample.length,
    }));
    let level = 0;
    const term = ({ loss, probability }) => -loss * (g(level) - g((level = Math.min(1, level + probability))));
    return sum(losses.sort((a, b) => b.loss - a.loss).map(term));
  };

  it.each([
    ['cvar', { confidence: 0.9 }, (u) => Math.min(1, u / 0.1)],
    ['proportional-hazard', { gamma: 0.3 }, (u) => u ** 0.3],
    ['lookback', { delta: 0.7 }, (u) => u && u ** 0.7 * (1 - 0.7 * Math.log(u))],
    [
      'distortion',
      {
        points: [
          [0, 0],
          [0.1, 0.55],
          [1, 1],
        ],
      },
      (u) => u / 2 + Math.min(1, u / 0.1) / 2,
    ],
  ])('no step improves on %s, with equal or aged scenarios', async (name, params, g) => {
    for (const sample of [window, dowWindow({ estimator: { scenarioHalfLife: 30 } })]) {
      expectLeast(distorted(sample, g), await allocate(name, sample, params));
    }
    expect([...plugins[name].spectrum(4, params)]).toEqual(
      near(
        [0, 1, 2, 3].map((k) => g((k + 1) / 4) - g(k / 4)),
        12,
      ),
    );
  });

  it('wang at β = 0.5 is max-return, and gives the worse half the weight β', async () => {
    expect(await allocate('wang', window, { beta: 0.5 })).toEqual(near(await allocate('max-return', window), 8));
    expect(plugins.wang.spectrum(2, { beta: 0.85 })[0]).toBeCloseTo(0.85, 12);
  });
});

describe('elliptical', () => {
  const threeAssets = windowWithMoments(
    {
      assets: ['S&P 500', 'Bonds', 'Small cap'],
      mean: [0.010111, 0.0043532, 0.0137058],
      covariance: [
        [0.00324625, 0.00022983, 0.00420395],
        [0.00022983, 0.00049937, 0.00019247],
        [0.00420395, 0.00019247, 0.00764097],
      ],
    },
    60,
  );

  it.each([
    ['var', 0.9, 0.067847],
    ['var', 0.95, 0.090199],
    ['var', 0.99, 0.132128],
    ['cvar', 0.9, 0.096975],
    ['cvar', 0.95, 0.115908],
    ['cvar', 0.99, 0.152977],
  ])("reproduces Birbil's three assets for %s at %s", async (measure, confidence, published) => {
    const x = await allocate('elliptical', threeAssets, { measure, confidence }, { targetReturn: 0.011 });
    expect(x).toEqual(near([0.452011, 0.115573, 0.432415], 5));
    expect(ellipticalFactor({ measure, confidence }) * stdevOf(threeAssets, x) - 0.011).toBeCloseTo(published, 5);
  });

  it("has the quantile and the tail mean of Student's t", async () => {
    // With ν = 4 the quantile has a closed form (Shaw, 2006), and CVaR is the mean of the quantiles beyond α.
    const quantile = (p) => {
      const root = Math.sqrt(4 * p * (1 - p));
      return 2 * Math.sqrt(Math.cos(Math.acos(root) / 3) / root - 1) * Math.SQRT1_2;
    };
    const steps = Array.from({ length: 20_000 }, (_, k) => (k + 0.5) / 20_000);
    const tail = sum(steps.map((v) => 2 * v * quantile(1 - 0.05 * v * v))) / steps.length;
    expect(ellipticalFactor({ measure: 'var', confidence: 0.95, dof: 4 })).toBeCloseTo(quantile(0.95), 8);
    expect(ellipticalFactor({ measure: 'cvar', confidence: 0.95, dof: 4 })).toBeCloseTo(tail, 5);
    expectLeast((x) => tail * stdevOf(window, x) - meanOf(window, x), await allocate('elliptical', window, { dof: 4 }));
  });
});

describe('mean-variance-cvar', async () => {
  const zMin = cvarOf(window, await allocate('cvar', window), 0.95);
  const zMax = cvarOf(window, await allocate('min-variance', window), 0.95);

  it.each([
    [{ position: 0 }, zMin],
    [{ position: 0.3 }, zMin + 0.3 * (zMax - zMin)],
    [{ position: 1 }, zMax],
    [{ tighten: 0.02 }, 0.98 * zMax],
    [{ tighten: 0.9 }, zMin],
  ])('meets the limit that %j sets', async (params, limit) => {
    expect(cvarOf(window, await allocate('mean-variance-cvar', window, params), 0.95)).toBeCloseTo(limit, 8);
  });

  it('holds several limits at once, at the least variance', async () => {
    const start = await allocate('min-variance', window);
    const limits = [0.9, 0.99].map((confidence) => ({ confidence, max: 0.98 * cvarOf(window, start, confidence) }));
    const x = await allocate('mean-variance-cvar', window, { limits });
    const excess = (y) => Math.max(...limits.map(({ confidence, max }) => cvarOf(window, y, confidence) - max));
    expect(excess(x)).toBeCloseTo(0, 9);
    expectLeast((y) => varianceOf(window, y) + Math.max(0, excess(y) - excess(x)), x);
  });

  it('names a limit that cannot be met', async () => {
    const limits = [{ confidence: 0.95, max: 0.001 }];
    await expect(allocate('mean-variance-cvar', window, { limits })).rejects.toThrow('CVaR 0.95 ≤ 0.001');
  });
});

describe('boyle-ding', () => {
  it('never lowers the skewness, mostly raises it, and keeps the mean', async () => {
    const gains = [];
    for (let lastRow = 99; lastRow < 500; lastRow += 40) {
      const sample = dowWindow({ lastRow });
      const [start, end] = [await allocate('min-variance', sample), await allocate('boyle-ding', sample)];
      expect(meanOf(sample, end)).toBeCloseTo(meanOf(sample, start), 10);
      gains.push(skewnessOf(sample, end) - skewnessOf(sample, start));
    }
    expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
    expect(gains.filter((gain) => gain > 0.1).length).toBeGreaterThan(gains.length / 2);
  });

  it('moves no return by more than ε in a step, and adds about δ to the cubes', async () => {
    const [epsilon, delta] = [0.001, 2e-6];
    const cubes = (x) => sum(returnsOf(window, x).map((value) => (value - meanOf(window, x)) ** 3));
    const [start, next] = [
      await allocate('min-variance', window),
      await allocate('boyle-ding', window, { epsilon, delta, maxSteps: 1 }),
    ];
    const moves = returnsOf(
      window,
      next.map((weight, j) => weight - start[j]),
    );
    expect(Math.max(...moves.map(Math.abs))).toBeLessThan(epsilon + 1e-10);
    expect((cubes(next) - cubes(start)) / delta).toBeCloseTo(1, 1);
  });

  it.each([{ delta: 0 }, { delta: 1 }])('stays at minimum variance with %j', async (params) => {
    expect(await allocate('boyle-ding', window, params)).toEqual(near(await allocate('min-variance', window), 12));
  });
});
