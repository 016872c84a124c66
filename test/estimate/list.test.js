import { expect, it } from 'vitest';
import { ESTIMATORS, windowOf } from '../../src/estimate/index.js';
import { randomData } from '../helpers.js';

it.each(ESTIMATORS)('the $kind $name explains itself', ({ summary }) => {
  expect(summary).toMatch(/\.$/);
});

it.each(ESTIMATORS.filter(({ options }) => !options))(
  'the $kind $name gives a forecast of its kind',
  ({ name, kind }) => {
    // Only Bayes-Stein needs more rows than assets.
    const rows = name === 'bayes-stein' ? 7 : 4;
    for (const assets of [1, 5]) {
      const forecast = windowOf(randomData(1, rows, assets), { [kind]: name })[kind === 'scenarios' ? 'returns' : kind];
      expect(forecast).toHaveLength({ mean: assets, covariance: assets ** 2, scenarios: rows * assets }[kind]);
      expect(forecast.every(Number.isFinite)).toBe(true);
    }
  },
);

it('windowOf refuses an estimator that needs a study', () => {
  expect(() => windowOf(randomData(1, 4, 2), { mean: { equilibrium: 'equal' } })).toThrow(/need a study/);
});
