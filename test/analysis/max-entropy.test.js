import { expect, it } from 'vitest';
import { maxEntropyDensity } from '../../src/analysis/index.js';

function simpson(f, from, to, steps = 20_000) {
  const h = (to - from) / steps;
  let total = f(from) + f(to);
  for (let k = 1; k < steps; k++) total += (k % 2 ? 4 : 2) * f(from + k * h);
  return (total * h) / 3;
}

it.each([0, 0.4, -0.9, 2, -3.2])('returns its moments at a skewness of %s', (skewness) => {
  const [mean, stdev] = [0.01, 0.05];
  const { pdf, cdf, support } = maxEntropyDensity({ mean, stdev, skewness });
  const moment = (power) => simpson((x) => ((x - mean) / stdev) ** power * pdf(x), ...support);
  expect(support).toEqual([mean - 4 * stdev, mean + 4 * stdev]);
  expect([0, 1, 2, 3].map(moment)).toEqual([1, 0, 1, skewness].map((value) => expect.closeTo(value, 6)));
  expect(cdf(0.03)).toBeCloseTo(simpson(pdf, support[0], 0.03), 7);
  expect([pdf(1), cdf(-1), cdf(1)]).toEqual([0, 0, 1]);
});

it('is all but the normal density without skewness', () => {
  const { pdf } = maxEntropyDensity({ mean: 0, stdev: 1, skewness: 0 });
  for (const x of [-2, 0, 1]) expect(pdf(x)).toBeCloseTo(Math.exp(-(x * x) / 2) / Math.sqrt(2 * Math.PI), 3);
});

it('refuses moments that no density on its support has', () => {
  expect(() => maxEntropyDensity({ mean: 0, stdev: 1, skewness: 3.8 })).toThrow(/skewness of 3.8 is too extreme/);
  expect(() => maxEntropyDensity({ mean: 0, stdev: 0, skewness: 0 })).toThrow(/positive stdev/);
});
