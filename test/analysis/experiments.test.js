import { describe, expect, it } from 'vitest';
import {
  assetLiabilityPortfolio,
  eightAssetExample,
  estimationRisk,
  windowWithMoments,
} from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import { average, near, sum } from '../strategies/support.js';

describe('windowWithMoments', () => {
  it('has exactly the moments asked for', () => {
    const window = windowWithMoments(eightAssetExample, 20);
    expect([...window.mean]).toEqual(near(eightAssetExample.mean, 14));
    expect([...window.covariance]).toEqual(near(eightAssetExample.covariance.flat(), 14));
  });

  it.each([
    [
      [
        [1, 2],
        [2, 1],
      ],
    ],
    [
      [
        [1, 0.5],
        [0, 1],
      ],
    ],
  ])('refuses %j as a covariance', (covariance) => {
    expect(() => windowWithMoments({ assets: ['A', 'B'], mean: [0, 0], covariance }, 10)).toThrow(
      'not symmetric and positive',
    );
  });
});

describe('estimationRisk', async () => {
  const options = { draws: 40, riskAversions: [0, 20], sampling: 'chi' };
  const result = await estimationRisk(eightAssetExample, options);
  const outcomes = (name, k) =>
    result.models.find(({ model }) => model === name).frontiers.map((frontier) => frontier[k]);
  const utility = ({ mean, stdev }) => mean - 20 * stdev ** 2;
  const holdings = (name) =>
    average(outcomes(name, 0).map(({ weights }) => weights.filter((weight) => weight > 1e-6).length));

  it('finds no sample that beats the truth, though nominal estimates promise to', () => {
    const best = utility(result.trueFrontier.find(({ riskAversion }) => riskAversion === 20));
    for (const { model } of result.models)
      expect(Math.max(...outcomes(model, 1).map(({ actual }) => utility(actual)))).toBeLessThan(best);
    expect(average(outcomes('nominal', 1).map(({ estimated }) => utility(estimated)))).toBeGreaterThan(best);
  });

  it('diversifies at λ = 0 under CVaR, and never under intervals', () => {
    expect([holdings('nominal'), holdings('minmax-interval')]).toEqual([1, 1]);
    expect(holdings('cvar-robust')).toBeGreaterThan(2);
  });

  it('follows its seed', async () => {
    expect(await estimationRisk(eightAssetExample, options)).toEqual(result);
    expect((await estimationRisk(eightAssetExample, { ...options, seed: 2 })).models).not.toEqual(result.models);
  });

  it('refuses chi with no more returns than assets', () =>
    expect(estimationRisk(eightAssetExample, { sampling: 'chi', window: 8 })).rejects.toThrow('8 returns of 8 assets'));
});

describe('assetLiabilityPortfolio', () => {
  // Motor moves with the bond, and all else is uncorrelated.
  const covariance = [
    [0.01, 0, 0.002, 0],
    [0, 0.03, 0, 0],
    [0.002, 0, 0.01, 0],
    [0, 0, 0, 0.04],
  ];
  const joint = windowWithMoments({ assets: [...'MFBS'], mean: [0.01, 0.03, 0.04, 0.1], covariance }, 30);
  const part = (assets, first) =>
    windowOf({ assets, returns: joint.dates.map((_, t) => joint.returns.slice(4 * t + first, 4 * t + first + 2)) });
  const insurer = { margins: part(['Motor', 'Fire'], 0), returns: part(['Bond', 'Stock'], 2), capitalRatio: 0.5 };

  it('hedges fixed lines with assets that are scaled by the capital', async () => {
    const { lines, assets, profit } = await assetLiabilityPortfolio({
      ...insurer,
      lineWeights: { Motor: 0.7, Fire: 0.3 },
    });
    // The variance is 1.5²(0.01b² + 0.04(1 − b)²) + 2·1.5·0.7·0.002·b and a constant.
    const bond = (0.04 - (0.7 * 0.002) / 1.5) / 0.05;
    expect([lines.Motor, lines.Fire, assets.Bond, assets.Stock]).toEqual(near([0.7, 0.3, bond, 1 - bond], 8));
    expect(profit.mean).toBeCloseTo(0.7 * 0.01 + 0.3 * 0.03 + 1.5 * (0.04 * bond + 0.1 * (1 - bond)), 9);
  });

  it.each(['min-variance', 'mean-variance-cvar', 'boyle-ding', 'cvar', 'mad'])(
    'keeps both budgets and the target with %s',
    async (use) => {
      const { lines, assets, profit } = await assetLiabilityPortfolio({ ...insurer, use, targetReturn: 0.12 });
      expect([sum(Object.values(lines)), sum(Object.values(assets)), profit.mean]).toEqual(near([1, 1, 0.12], 9));
    },
  );

  const yearly = (dates) => windowOf({ dates, returns: [[0.1], [0.2]] });
  it.each([
    [{ lineWeights: { Motor: 1.5, Fire: -0.5 } }, 'must each be 0 or more'],
    [{ maxAssetWeight: 0.4 }, 'maxAssetWeight is 0.4'],
    [{ margins: yearly(['2001', '2002']), returns: yearly(['2002', '2003']) }, '2001 in margins and 2002 in returns'],
  ])('refuses short lines, a tight cap and shifted periods (%#)', (changes, message) =>
    expect(assetLiabilityPortfolio({ ...insurer, ...changes })).rejects.toThrow(message),
  );

  it('names an unknown line', () =>
    expect(assetLiabilityPortfolio({ ...insurer, lineWeights: { Moter: 1 } })).rejects.toThrow('Did you mean "Motor"'));
});
