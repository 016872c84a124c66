import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random, sum } from '../../src/math/index.js';
import {
  cvar,
  cvarMixture,
  distortion,
  distortionRisk,
  lookback,
  proportionalHazard,
  spectrum,
  wang,
} from '../../src/measures/index.js';
import { valueOf } from '../../src/terms/index.js';
import { distance, dowWindow, errorOf } from '../optimize/support.js';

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
