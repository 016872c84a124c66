import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { Random, sum } from '../../src/math/index.js';
import {
  cvar,
  cvarMixture,
  distortion,
  lookback,
  proportionalHazard,
  spectrum,
  wang,
} from '../../src/measures/index.js';
import { atLeast, atMost, ratio } from '../../src/optimize/index.js';
import * as terms from '../../src/terms/index.js';
import { distance, dowWindow, errorOf } from './support.js';

const { distortionRisk, scaled, valueOf } = terms;
const single = (returns, probabilities) => ({
  length: returns.length,
  returns: Float64Array.from(returns),
  probabilities: probabilities && Float64Array.from(probabilities),
});
const DISTORTIONS = [
  cvar(0.9),
  wang(0.85),
  proportionalHazard(0.3),
  lookback(0.5),
  distortion((u) => 1 - (1 - u) ** 3),
];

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

describe.each(DISTORTIONS)('$name', (measure) => {
  const risk = (returns, probabilities) => valueOf(distortionRisk(single(returns, probabilities), measure), [1]);

  it('is coherent, with equal or unequal probabilities', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 300 }), fc.boolean(), (seed, length, unequal) => {
      const random = new Random(seed);
      const draw = () => Array.from({ length }, () => Math.round(20 * random.normal()) / 100);
      const [a, b, odds] = [draw(), draw(), draw().map((value) => Math.abs(value) + 0.01)];
      const total = sum(odds);
      const rho = (returns) => risk(returns, unequal ? odds.map((value) => value / total) : undefined);
      expect(rho(a.map((r) => r + 0.3))).toBeCloseTo(rho(a) - 0.3, 12);
      expect(rho(a.map((r) => 7 * r))).toBeCloseTo(7 * rho(a), 12);
      expect(rho(a.map((r, t) => r + Math.abs(b[t])))).toBeLessThanOrEqual(rho(a) + 1e-12);
      expect(rho(a.map((r, t) => r + b[t]))).toBeLessThanOrEqual(rho(a) + rho(b) + 1e-12);
    });
    fc.assert(property, { seed: 1999, numRuns: 40 });
  });

  it('treats a doubled probability as a repeated row', () => {
    expect(risk([0.02, -0.05, -0.01], [0.25, 0.25, 0.5])).toBeCloseTo(risk([0.02, -0.05, -0.01, -0.01]), 14);
  });

  it('is its spectrum times the sorted losses, and its mixture of CVaRs', () => {
    const returns = dowWindow({ length: 400 }).column(3);
    const weights = spectrum(measure, 400);
    expect(risk(returns)).toBeCloseTo(sum(returns.toSorted().map((r, k) => -r * weights[k])), 13);
    const mixture = cvarMixture(measure, 400);
    const parts = mixture.map(
      ({ confidence, weight }) => weight * valueOf(distortionRisk(single(returns), cvar(confidence)), [1]),
    );
    expect(sum(mixture.map(({ weight }) => weight))).toBeCloseTo(1, 10);
    expect(sum(parts)).toBeCloseTo(risk(returns), 10);
  });
});

describe('distortions', () => {
  it('follow their formulas', () => {
    expect(wang(0.85).g(0.5)).toBeCloseTo(0.85, 12);
    expect(proportionalHazard(0.5).g(0.04)).toBeCloseTo(0.2, 14);
    expect(lookback(0.5).g(Math.exp(-2))).toBeCloseTo(2 / Math.E, 14);
    expect(
      spectrum(
        distortion((u) => u * (1 - Math.log(u))),
        9,
      ),
    ).toEqual(spectrum(lookback(1), 9));
    expect(distance(spectrum(cvar(0.5), 5), [0.4, 0.4, 0.2, 0, 0])).toBeLessThan(1e-15);
  });

  it('hand out a spectrum that can be changed without harm', () => {
    spectrum(cvar(0.5), 2).fill(9);
    expect([...spectrum(cvar(0.5), 2)]).toEqual([1, 0]);
  });

  it.each([
    [() => distortion((u) => u * u), /not concave/],
    [() => distortion((u) => (u > 0.05 ? 1 : 0)), /not concave/],
    [() => distortion((u) => u / 2), /g\(1\) = 0.5/],
    [() => distortion((u) => 3 * u - 2 * u * u), /between 0 and 1/],
    [() => distortion((u) => (u === 0.5 ? NaN : u)), /g\(0.5\) = NaN/],
    [() => distortionRisk(single([0.1]), { name: 'by hand', g: (u) => u * u }), /not concave/],
    [() => cvar(95), /confidence is 95/],
    [() => wang(0.2), /beta is 0.2/],
    [() => proportionalHazard(0), /gamma is 0/],
    [() => lookback(NaN), /delta is NaN/],
  ])('refuse %s', (make, message) => {
    expect(errorOf(make)).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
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
