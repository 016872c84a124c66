import { expect, it } from 'vitest';
import { atMost, meanLoss, semivariance, valueOf, variance, windowOf } from '../../src/index.js';
import { dowWindow, solve } from './support.js';

const stocks = dowWindow({ assets: 4 });
const rows = stocks.dates.map((_, t) => [...stocks.returns.subarray(4 * t, 4 * t + 4), 0]);
const window = windowOf({ returns: rows });

// Beside cash that earns nothing, the best portfolio under any small limit is one portfolio, scaled.
it.each([variance, semivariance])('a limit on %o binds to the same share at every size', (measure) => {
  const term = measure(window);
  const solveAt = (max) => solve({ minimize: meanLoss(window), subjectTo: [atMost(term, max)] }, window);
  const reference = solveAt(1e-5).objective / Math.sqrt(1e-5);
  for (const max of [1e-8, 1e-10, 1e-12]) {
    const { weights, objective } = solveAt(max);
    expect(valueOf(term, weights) / max).toBeCloseTo(1, 4);
    expect(objective / Math.sqrt(max) / reference).toBeCloseTo(1, 4);
  }
});
