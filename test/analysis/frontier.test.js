import { describe, expect, it } from 'vitest';
import { frontier, frontierCharts } from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import {
  allocate,
  average,
  cvarOf,
  dowWindow,
  meanOf,
  near,
  returnsOf,
  skewnessOf,
  stdevOf,
} from '../strategies/support.js';

const window = dowWindow();
const constraints = { maxWeight: 0.4 };
const rising = (values) => values.every((value, k) => k === 0 || value >= values[k - 1] - 1e-10);

describe('return against risk', () => {
  it.each([
    ['stdev', 'min-variance'],
    ['variance', 'min-variance'],
    ['mad', 'mad'],
    ['semivariance', 'semivariance'],
    ['cvar', 'cvar'],
    ['cdar', 'cdar'],
    ['wang', 'wang'],
    ['proportional-hazard', 'proportional-hazard'],
    ['lookback', 'lookback'],
  ])('for %s runs from %s to max-return, and is convex', async (measure, plugin) => {
    const { points } = await frontier({ window, constraints }, { risk: { measure }, points: 7 });
    expect(points[0].weights).toEqual(near(await allocate(plugin, window, {}, constraints), 4));
    expect(points[6].weights).toEqual(near(await allocate('max-return', window, {}, constraints), 6));
    const steps = points.slice(1).map(({ risk }, k) => risk - points[k].risk);
    expect(rising([0, ...steps])).toBe(true);
  });

  it('marks 1/n and the single assets, and sets the return itself', async () => {
    const result = await frontier(
      { window, constraints: { minReturn: 1 } },
      { risk: { measure: 'cvar', confidence: 0.9 } },
    );
    const alone = [0, 0, 1, 0, 0, 0, 0, 0, 0, 0];
    expect(result.equalWeight.risk).toBeCloseTo(cvarOf(window, Array(10).fill(0.1), 0.9), 12);
    expect(result.singleAssets[2]).toEqual({
      asset: 'T',
      mean: expect.closeTo(meanOf(window, alone), 12),
      risk: expect.closeTo(cvarOf(window, alone, 0.9), 12),
    });
  });

  it('is one point where the constraints leave no choice', async () => {
    expect((await frontier({ window, constraints: { maxWeight: 0.1 } })).points).toHaveLength(1);
  });

  it('follows each point for a year afterwards, with a delisted asset as cash', async () => {
    const after = dowWindow({ lastRow: 359, length: 60 });
    const delist = (value) => after.returns.map((original, k) => (k >= 100 && k % 10 === 9 ? value : original));
    const result = await frontier({ window, later: { dates: after.dates, returns: delist(NaN) }, periodsPerYear: 52 });
    const [{ weights, outOfSample }] = result.points;
    const earned = returnsOf(windowOf({ assets: window.assets, returns: delist(0) }), weights).slice(0, 52);
    expect(weights[9]).toBeGreaterThan(0.01);
    expect(result.later).toEqual({ periods: 52, to: after.dates[51] });
    expect([outOfSample.mean, outOfSample.min]).toEqual(near([average(earned), Math.min(...earned)], 14));
  });

  it.each([
    [{ window }, { points: 1 }, /points/],
    [
      { window, constraints: { riskLimits: [{ measure: 'stdev', max: 0.001 }] } },
      {},
      /no frontier on .* risk limit of 0.001/,
    ],
    [{ window }, { kind: 'surface', risk: { measure: 'mad' } }, /unless kind is mean-risk/],
    [{ window, constraints: { groups: { oil: { assets: ['XON'], max: 0.1 } } } }, {}, /Did you mean "XOM"/],
  ])('refuses bad input %#', (input, options, message) => expect(frontier(input, options)).rejects.toThrow(message));
});

describe.each([
  ['a full-rank covariance', window],
  ['more assets than rows', dowWindow({ length: 24, assets: 30 })],
])('the surface, with %s,', (_, sample) => {
  it('runs from the mean-CVaR to the mean-variance portfolio at each level of return', async () => {
    const { points } = await frontier({ window: sample, constraints }, { kind: 'surface', confidence: 0.9, points: 4 });
    for (const level of [1, 2, 3, 4]) {
      const curve = points.filter((point) => point.level === level);
      const floor = { ...constraints, minReturn: curve[0].mean - 1e-13 };
      expect(curve.map(({ mean }) => mean)).toEqual(near(Array(5).fill(curve[0].mean), 9));
      expect(curve[0].cvar).toBeCloseTo(
        cvarOf(sample, await allocate('cvar', sample, { confidence: 0.9 }, floor), 0.9),
        8,
      );
      expect(curve[4].stdev).toBeCloseTo(stdevOf(sample, await allocate('min-variance', sample, {}, floor)), 8);
      expect(curve[2].cvar).toBeCloseTo((curve[0].cvar + curve[4].cvar) / 2, 8);
      expect(rising(curve.map(({ stdev }) => -stdev))).toBe(true);
    }
    expect(points[4].holdings).toBe(points[4].weights.filter((weight) => weight > 1e-5).length);
  });
});

it('compares skewness at equal means, where min-variance has the least variance and Boyle-Ding no less skewness', async () => {
  const { points } = await frontier({ window, constraints }, { kind: 'skewness', points: 4 });
  expect(points).toHaveLength(20);
  for (const { level, model, mean, stdev, weights, inSample } of points) {
    const markowitz = points.find((point) => point.level === level && point.model === 'min-variance');
    expect(mean).toBeCloseTo(markowitz.mean, 9);
    expect(stdev).toBeGreaterThan(markowitz.stdev - 1e-9);
    expect(inSample.skewness).toBeCloseTo(skewnessOf(window, weights), 10);
    if (model === 'boyle-ding') expect(inSample.skewness).toBeGreaterThan(markowitz.inSample.skewness - 1e-9);
  }
});

it('stacks weights that sum to one, however many assets are held', async () => {
  const { figures } = frontierCharts(
    await frontier({ window: dowWindow({ assets: 30 }), constraints: { maxWeight: 0.05 } }),
  );
  const { series } = figures[1];
  expect(series.at(-1).name).toMatch(/^\d+ others$/);
  expect(series[0].points.map((_, k) => series.reduce((total, { points }) => total + points[k].y, 0))).toEqual(
    near(Array(20).fill(1), 6),
  );
});

it('refuses later returns that are not one flat list', async () => {
  const later = { dates: ['a', 'b'], returns: [window.assets.map(() => 0.1), window.assets.map(() => 0.2)] };
  await expect(frontier({ window, later })).rejects.toThrow('later.returns has 2 entries');
});
