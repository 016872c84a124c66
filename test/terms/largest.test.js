import { expect, it } from 'vitest';
import { optimizeWindow } from '../../src/analysis/index.js';
import { windowOf } from '../../src/estimate/index.js';
import { atMost } from '../../src/optimize/index.js';
import {
  absoluteWeights,
  largestWeight,
  linear,
  maxOf,
  quadratic,
  scaled,
  sumOf,
  turnoverFrom,
  valueOf,
} from '../../src/terms/index.js';
import { near } from '../strategies/support.js';

const window = windowOf({
  returns: [
    [0.01, 0.02],
    [0.03, 0],
  ],
});
const solve = async (problem, constraints) => [...(await optimizeWindow({ window, constraints }, problem)).weights];

it('largestWeight counts a short by its size', () => {
  expect(valueOf(largestWeight(3), [0.9, -1.2, 1.1])).toBe(1.2);
});

it('largestWeight serves as a limit', async () => {
  const problem = { minimize: linear([0, 1]), subjectTo: [atMost(largestWeight(2), 1.5)] };
  expect(await solve(problem, { minWeight: -2, maxWeight: 3 })).toEqual(near([1.5, -0.5], 9));
});

it.each([
  // With weights x and 1 − x, each pair crosses at the least of its maximum.
  ['x² and 1 − x', [quadratic([1, 0, 0, 0]), linear([0, 1])], (Math.sqrt(5) - 1) / 2],
  ['3|x| and 2|x − 1|', [absoluteWeights([3, 0]), scaled(2, turnoverFrom([1, 0]))], 0.4],
  ['x + 0.5 and 3(1 − x)', [linear([1, 0], 'line', 0.5), sumOf(linear([0, 1]), linear([0, 2]))], 0.625],
])('maxOf is least where %s cross', async (_, terms, x) => {
  expect(await solve({ minimize: maxOf(...terms) })).toEqual(near([x, 1 - x], 8));
});

it('maxOf refuses no terms, and terms of different lengths', () => {
  expect(() => maxOf()).toThrow('needs a term');
  expect(() => maxOf(linear([1, 2]), linear([1]))).toThrow('for 1 assets, not 2');
});
