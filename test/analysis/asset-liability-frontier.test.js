import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assetLiabilityPortfolio, frontier, frontierCharts, windowWithMoments } from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import { cli, cliJson, folderWith, ROOT } from '../helpers.js';
import { near, sum } from '../strategies/support.js';

// Motor moves with the bond, and all else is uncorrelated.
const covariance = [
  [0.01, 0.002, 0, 0],
  [0.002, 0.01, 0, 0],
  [0, 0, 0.04, 0],
  [0, 0, 0, 0.03],
];
const assets = ['Bond', 'Motor', 'Stock', 'Fire'];
const window = windowWithMoments({ assets, mean: [0.04, 0.01, 0.1, 0.03], covariance }, 30);
const insurer = { kind: 'asset-liability', lines: ['Motor', 'Fire'], capitalRatio: 0.5, points: 3 };

it('begins at the closed form for fixed lines, and scales later returns by the capital too', async () => {
  const later = { dates: ['2001-12-31', '2002-12-31'], returns: [0.1, 0.2, 0.1, 0.2, 0, -0.1, 0, -0.1] };
  const { points } = await frontier({ window, later }, { ...insurer, lines: { Motor: 0.7, Fire: 0.3 } });
  // The variance is 1.5²(0.01b² + 0.04(1 − b)²) + 2·1.5·0.7·0.002·b and a constant.
  const bond = (0.04 - (0.7 * 0.002) / 1.5) / 0.05;
  expect(points[0].weights).toEqual(near([bond, 0.7, 1 - bond, 0.3], 8));
  expect([points[0].outOfSample.min, points[0].outOfSample.max]).toEqual(near([-0.1, 0.2 + 1.5 * 0.1], 9));
});

it('has the portfolios of the problem on two separate windows', async () => {
  const part = (names) =>
    windowOf({ assets: names, returns: window.dates.map((_, t) => names.map((name) => window.column(name)[t])) });
  const sides = { margins: part(['Motor', 'Fire']), returns: part(['Bond', 'Stock']), capitalRatio: 0.5 };
  const { points } = await frontier({ window }, insurer);
  expect(points).toHaveLength(15);
  for (const { model, mean, stdev, weights } of points) {
    const params = model === 'mean-variance-cvar' ? { tighten: 0.05 } : {};
    const { lines, assets, profit } = await assetLiabilityPortfolio({
      ...sides,
      use: model,
      params,
      targetReturn: mean,
    });
    expect([...weights, stdev]).toEqual(near([assets.Bond, lines.Motor, assets.Stock, lines.Fire, profit.stdev], 6));
  }
});

it('limits the investments by maxWeight and maxLeverage, and a line by its bounds', async () => {
  async function highestMean(constraints) {
    const { points } = await frontier({ window, constraints }, { ...insurer, points: 2 });
    // The levels are even, and the highest is left out.
    return 2 * points[5].mean - points[0].mean;
  }
  const capped = await highestMean({ maxWeight: 0.6, bounds: { Motor: { min: 0.2 } } });
  expect(capped).toBeCloseTo(0.2 * 0.01 + 0.8 * 0.03 + 1.5 * (0.4 * 0.04 + 0.6 * 0.1), 9);
  const geared = await highestMean({ minWeight: -1, maxWeight: 2, maxLeverage: 1.6 });
  expect(geared).toBeCloseTo(0.03 + 1.5 * (1.3 * 0.1 - 0.3 * 0.04), 9);
});

it("gives densities with the portfolios' three moments, and draws them", async () => {
  const result = await frontier({ window }, insurer);
  expect(result.densities.map(({ level }) => level)).toEqual([2, 2, 2, 2, 2]);
  for (const { model, curve } of result.densities) {
    const { inSample, lossProbability } = result.points.find((point) => point.model === model && point.level === 2);
    const step = curve[1].profit - curve[0].profit;
    const simpson = (k) => (step / 3) * (k === 0 || k === curve.length - 1 ? 1 : k % 2 ? 4 : 2);
    const moment = (power) =>
      sum(curve.map(({ profit, pdf }, k) => simpson(k) * pdf * ((profit - inSample.mean) / inSample.stdev) ** power));
    expect([0, 1, 2, 3].map(moment)).toEqual(near([1, 0, 1, inSample.skewness], 3));
    expect(lossProbability).toBeGreaterThanOrEqual(curve.findLast(({ profit }) => profit <= 0).cdf);
    expect(lossProbability).toBeLessThanOrEqual(curve.find(({ profit }) => profit >= 0).cdf);
  }
  const { series } = frontierCharts(result).figures.find(({ title }) => title.startsWith('Maximum-entropy'));
  const normal = series.at(-1).points;
  expect(Math.max(...normal.map(({ y }) => y))).toBeCloseTo(1 / Math.sqrt(2 * Math.PI) / result.points[5].stdev, 9);
});

it('says that a profit is too skewed for a density', async () => {
  const returns = Array.from({ length: 40 }, (_, t) => [t === 0 ? -0.9 : 0.05, 0.02]);
  const result = await frontier(
    { window: windowOf({ assets: ['Quake', 'Bill'], returns }) },
    { ...insurer, lines: ['Quake'] },
  );
  expect([result.densities, result.points[0].lossProbability]).toEqual([[], null]);
  expect(frontierCharts(result).figures[0].caption).toContain('no maximum-entropy density');
});

it.each([
  [{ lines: undefined }, {}, /lines: must name the columns/],
  [{ lines: ['Moter'] }, {}, /Did you mean "Motor"/],
  [{ lines: assets }, {}, /nothing is left to invest in/],
  [{ lines: { Motor: 0.5 } }, {}, /sum to 0.5/],
  [{ kind: 'skewness' }, {}, /unless kind is asset-liability/],
  [{}, { maxWeight: 0.4 }, /maxWeight 0.4 lets 2 assets hold only 0.8/],
  [{}, { bounds: { Motor: { max: 0.2 }, Fire: { max: 0.3 } } }, /lines of business must sum to 1.* 0 to 0.5/],
])('refuses %j under %j', (changes, constraints, message) =>
  expect(frontier({ window, constraints }, { ...insurer, ...changes })).rejects.toThrow(message),
);

const STUDY = join(ROOT, 'examples/papers/cox-insurer.yaml');

it('is drawn by tailwalk frontier', async () => {
  const flags = ['--kind', 'asset-liability', '--capital-ratio', '0.5', '--points', '2', '--lines'];
  const cwd = folderWith();
  const { lines, capitalRatio, points } = await cliJson(
    cwd,
    'frontier',
    STUDY,
    ...flags,
    'Property=0.6, Motor=0.4,Surety=0,Health=0',
  );
  expect([lines, capitalRatio]).toEqual([['Property', 'Motor', 'Surety', 'Health'], 0.5]);
  expect(points[0].weights.slice(0, 4)).toEqual([0.6, 0.4, 0, 0]);
  expect((await cli(cwd, 'frontier', STUDY, ...flags, 'Property=1,Motor')).stderr).toContain('Give every line a share');
});

it("is drawn in a study's report", async () => {
  const cwd = folderWith();
  await cli(cwd, 'run', STUDY, '--workers', '1', '--out', 'report.html');
  expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toContain('Maximum-entropy density of the profit');
});
