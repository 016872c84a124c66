import { expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import {
  chiSquareQuantile,
  ellipticalFactor,
  meanUncertainty,
  normalQuantile,
  portfolioReturns,
  proportionalTo,
  Random,
  sampleQuantiles,
} from '../../src/plugin/api.js';

const window = windowOf({
  returns: [
    [0.1, 0.2],
    [0, -0.1],
    [0.3, 0],
  ],
});

it.each([
  ['scores that are all negative', () => proportionalTo([-1, -3]), 'sum to -4'],
  ['too few weights', () => portfolioReturns(window, [1]), 'a list of 2 weights'],
  ['a normal level in percent', () => normalQuantile(95), 'is 95'],
  ['a χ² level in percent', () => chiSquareQuantile(95, 3), 'is 95'],
  ["a sample's level in percent", () => sampleQuantiles([1, 2], [95]), 'is 95'],
  ['a mistyped measure', () => ellipticalFactor({ measure: 'VaR', confidence: 0.95 }), '"VaR"'],
  ['a mistyped sampling', () => meanUncertainty(window, 'Chi'), '"Chi"'],
  ['a draw of more items than there are', () => new Random(1).sample([1, 2], 3), '3 items'],
])('the helpers refuse %s', (_, call, message) => expect(call).toThrow(message));

it('sampleQuantiles interpolates between values in any order', () =>
  expect(sampleQuantiles([10, 2, 4], [0, 0.25, 0.5, 1])).toEqual([2, 3, 4, 10]));

it.each([1e6, 1e9, 1e15])("Student's t with %d degrees of freedom is all but normal", (dof) => {
  expect(ellipticalFactor({ measure: 'var', confidence: 0.95, dof })).toBeCloseTo(1.644854, 5);
  expect(ellipticalFactor({ measure: 'cvar', confidence: 0.95, dof })).toBeCloseTo(2.062713, 5);
});
