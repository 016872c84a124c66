import { expect, it } from 'vitest';
import { ESTIMATORS, windowOf } from '../../src/estimate/index.js';
import { randomData } from '../helpers.js';

it.each(ESTIMATORS)('the $kind $name explains itself, and gives a forecast of its kind', ({ name, kind, summary }) => {
  expect(summary).toMatch(/\.$/);
  for (const assets of [1, 5]) {
    const forecast = windowOf(randomData(1, 4, assets), { [kind]: name })[kind];
    expect(forecast).toHaveLength(kind === 'mean' ? assets : assets ** 2);
    expect(forecast.every(Number.isFinite)).toBe(true);
  }
});
