import { describe, expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { sum } from '../../src/math/index.js';
import {
  cvar,
  distortionRisk,
  drawdownAtRisk,
  meanAbsoluteDeviation,
  semivariance,
  smoothedCvar,
} from '../../src/measures/index.js';
import { atLeast, atMost, ratio } from '../../src/optimize/index.js';
import * as terms from '../../src/terms/index.js';
import { dowWindow, errorOf } from '../optimize/support.js';

const { scaled, valueOf } = terms;
const single = (returns, probabilities) => ({
  length: returns.length,
  returns: Float64Array.from(returns),
  probabilities: probabilities && Float64Array.from(probabilities),
});
describe('values worked out by arithmetic', () => {
  // Half of each asset returns 0.02, −0.04, −0.01 and 0.07: the mean is 0.01, and the drawdowns 0, 0.04, 0.05 and 0.
  const window = windowOf({
    returns: [
      [0.04, 0],
      [-0.06, -0.02],
      [0.01, -0.03],
      [0.04, 0.1],
    ],
  });
  it.each([
    [terms.meanLoss(window), -0.01],
    [terms.variance(window), 0.0066 / 3],
    [terms.stdev(window), Math.sqrt(0.0022)],
    [meanAbsoluteDeviation(window), 0.035],
    [semivariance(window), 0.0029 / 3],
    [distortionRisk(window, cvar(0.625)), (0.04 + 0.5 * 0.01) / 1.5],
    [drawdownAtRisk(window, 0.5), 0.045],
    [terms.absoluteWeights([2, 4]), 3],
    [terms.turnoverFrom([0.9, 0.1]), 0.4],
    [terms.distanceFrom([1, 0]), 0.5],
    [terms.quadratic([2, 1, 1, 4]), 2],
    [terms.sumOf(scaled(-2, terms.linear([1, 3], 'line', 1)), terms.absoluteWeights([1, 1])), -5],
  ])('$0.name', (term, expected) => {
    expect(valueOf(term, [0.5, 0.5])).toBeCloseTo(expected, 14);
  });

  it('counts a first loss as a drawdown from 0', () => {
    expect(valueOf(drawdownAtRisk(single([-0.1, 0.3]), 0.5), [1])).toBeCloseTo(0.1, 14);
  });

  it('smooths CVaR as the least of equation (23) over α', () => {
    const returns = dowWindow().column(0);
    const rho = (z) => (z >= 0.01 ? z : z > -0.01 ? (z * z) / 0.04 + z / 2 + 0.0025 : 0);
    const at = (alpha) => alpha + sum(returns.map((r) => rho(-r - alpha))) / 10;
    const least = Math.min(...Array.from({ length: 10_000 }, (_, k) => at(k * 1e-5)));
    expect(valueOf(smoothedCvar(single(returns), 0.9, 0.01), [1])).toBeCloseTo(least, 8);
  });
});

describe('a problem that is not convex or not whole is refused', () => {
  const risk = terms.variance(dowWindow());
  it.each([
    [() => scaled(-1, risk), 'NOT_CONVEX'],
    [() => atLeast(risk, 0.1), 'NOT_CONVEX'],
    [() => ratio(risk, risk), 'NOT_CONVEX'],
    [() => terms.quadratic([1, 2, 2, 1]), 'NOT_CONVEX'],
    [() => terms.quadratic([1, 0.5, 0, 1]), 'NOT_CONVEX'],
    [() => terms.absoluteWeights([1, -1]), 'NOT_CONVEX'],
    [() => terms.quadratic([1, 2, 3]), 'BAD_PROBLEM'],
    [() => terms.linear([1, NaN]), 'BAD_PROBLEM'],
    [() => atMost(risk, NaN), 'BAD_PROBLEM'],
    [() => valueOf(risk, [1]), 'BAD_PROBLEM'],
    [() => distortionRisk(single([0.1, 0.2], [0.5, 0.6]), cvar(0.5)), 'BAD_PROBLEM'],
  ])('%s', (make, code) => {
    expect(errorOf(make).code).toBe(code);
  });
});
