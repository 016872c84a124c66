import { expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { cholesky, dot, drawMultinormal, Random } from '../../src/math/index.js';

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

it.each([1, 2, 11, 13, 25, 38])('Cholesky gives back a matrix of side %i, of full rank or not', (n) => {
  const random = new Random('cholesky', n);
  for (const rank of [n + 3, Math.ceil(n / 2)]) {
    const rows = Array.from({ length: n }, () => Array.from({ length: rank }, () => random.normal()));
    const square = rows.flatMap((a) => rows.map((b) => dot(a, b)));
    const factor = cholesky(square);
    const row = (i) => factor.subarray(i * n, (i + 1) * n);
    square.forEach((entry, k) => expect(dot(row(Math.floor(k / n)), row(k % n))).toBeCloseTo(entry, 7));
    expect(factor.filter((entry, k) => k % n > k / n && entry !== 0)).toHaveLength(0);
  }
});
