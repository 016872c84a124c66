import { expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { cholesky, drawMultinormal, Random } from '../../src/math/index.js';

const DEFINITE = [4, 12, -16, 12, 37, -43, -16, -43, 98];
/** The second variable is twice the first. */
const SINGULAR = [1, 2, 0.5, 2, 4, 1, 0.5, 1, 2];

it('factors a positive definite matrix', () => {
  expect([...cholesky(DEFINITE)]).toEqual([2, 0, 0, 6, 1, 0, -8, 5, 3]);
});

it('draws normal vectors with a singular covariance', () => {
  const returns = drawMultinormal([1, 2, 3], SINGULAR, 40_000, new Random('draws'));
  const sample = windowOf({ assets: ['a', 'b', 'c'], returns });
  expect([...sample.mean]).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 1)));
  expect([...sample.covariance]).toEqual(SINGULAR.map((value) => expect.closeTo(value, 1)));
  expect(returns[1]).toBeCloseTo(2 * returns[0], 12);
});
