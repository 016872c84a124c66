// maxAssets and minPosition against trying every choice of holdings.
import { expect, it } from 'vitest';
import { Random } from '../../src/math/index.js';
import { riskTerm } from '../../src/measures/index.js';
import { isProved, limitsFor, Optimizer, ratio, violation } from '../../src/optimize/index.js';
import { meanLoss, meanReturn, scaled, stdev, trackingError, variance } from '../../src/terms/index.js';
import { dowWindow, errorOf, solve } from './support.js';

const PROBLEMS = {
  variance: (window) => ({ minimize: variance(window) }),
  CVaR: (window) => ({ minimize: riskTerm(window, { measure: 'cvar', confidence: 0.8 }) }),
  utility: (window) => ({ minimize: [meanLoss(window), scaled(0.3, riskTerm(window, { measure: 'ulcer' }))] }),
  tracking: (window) => ({ minimize: trackingError(window, 52) }),
  ratio: (window) => ({ maximize: ratio(meanReturn(window), stdev(window)) }),
};

/** The best objective of the convex problems in which each asset is long, short or not held. */
function byEnumeration(problem, limits) {
  const { maxAssets = Infinity, minPosition = 0 } = limits.holdings;
  const rangesOf = (j) =>
    [
      [0, 0],
      [Math.max(minPosition, limits.lower[j]), limits.upper[j]],
      [limits.lower[j], -minPosition],
    ].filter(([least, most], k) => (k === 0 ? limits.lower[j] <= 0 : least <= most && (least || most)));
  const choices = [...limits.lower.keys()].reduce(
    (all, j) => all.flatMap((some) => rangesOf(j).map((range) => [...some, range])),
    [[]],
  );
  const objectives = choices
    .filter((ranges) => ranges.filter(([least, most]) => least || most).length <= maxAssets)
    .flatMap((ranges) => {
      const [lower, upper] = [0, 1].map((end) => Float64Array.from(ranges, (range) => range[end]));
      try {
        return new Optimizer().solve(problem, { ...limits, lower, upper, holdings: undefined }).objective;
      } catch (error) {
        if (error.code === 'INFEASIBLE' || error.code === 'NO_REWARD') return [];
        throw error;
      }
    });
  return objectives.length > 0 ? Math[problem.maximize ? 'max' : 'min'](...objectives) : undefined;
}

it.each(Object.entries(PROBLEMS))('finds the best of all choices for %s', (name, problemOf) => {
  const seen = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(name, seed);
    const pick = (...choices) => choices[random.integer(choices.length)];
    const window = dowWindow({ first: random.integer(300), length: 40, assets: 5 });
    const constraints = {
      ...pick({ maxAssets: 2 }, { maxAssets: 3 }, { minPosition: 0.22 }, { maxAssets: 3, minPosition: 0.3 }),
      minWeight: pick(0, -0.4),
      maxWeight: pick(1, 0.6, 0.35),
      bounds: pick(null, null, { [window.assets[0]]: { min: 0.05 } }),
      budget: pick(null, null, { min: 0.7, max: 1 }),
      ...pick({}, {}, { maxTurnover: 0.45 }, { turnoverPenalty: 0.0005 }),
    };
    const limits = limitsFor(constraints, window, { held: Float64Array.of(0.1, 0.4, 0.2, 0.1, 0.2) });
    const best = byEnumeration(problemOf(window), limits);
    const search = () => new Optimizer().solve(problemOf(window), limits);
    seen.add(best === undefined);
    if (best === undefined) expect(errorOf(search).code).toMatch(/INFEASIBLE|NO_REWARD/);
    else {
      const { weights, objective, gap } = search();
      expect(violation(weights, limits)).toBeUndefined();
      expect(objective / best, `seed ${seed}`).toBeCloseTo(1, 6);
      expect(isProved(gap)).toBe(true);
    }
  }
  expect(seen.size).toBe(2);
});

it.each(['variance', 'CVaR', 'tracking', 'ratio'])(
  'gives a gap that covers the true optimum of %s where the search stops short',
  (name) => {
    const window = dowWindow({ assets: 30 });
    const constraints = { maxAssets: 4, minWeight: name === 'tracking' ? 0 : -0.2 };
    const short = solve(PROBLEMS[name](window), window, { ...constraints, maxNodes: 10 });
    const { objective, gap } = solve(PROBLEMS[name](window), window, constraints);
    expect([isProved(short.gap), isProved(gap)]).toEqual([false, true]);
    expect(short.weights.filter(Boolean).length).toBeLessThanOrEqual(4);
    expect(Math.abs(objective / short.objective - 1)).toBeLessThanOrEqual(short.gap);
    expect(solve(PROBLEMS[name](window), window, { ...constraints, maxNodes: 10 })).toEqual(short);
  },
);

it.each([{ maxAssets: 6 }, { minPosition: 0.15 }, { minPosition: 0.3, maxAssets: 7 }])(
  'proves a dozen assets with shorts under %j',
  (limit) => {
    const window = dowWindow({ assets: 12, length: 14 });
    expect(isProved(solve(PROBLEMS.variance(window), window, { ...limit, minWeight: -1 }).gap)).toBe(true);
  },
);

// These searches are too long for the plain bound, so they end on the perspective relaxation.
it.each([
  ['a tracker', {}, (window) => trackingError(window, 52)],
  ['a tracker with caps', { maxWeight: 0.35, minPosition: 0.3 }, (window) => trackingError(window, 52)],
  ['the variance with a ridge', { ridgePenalty: 0.01, turnoverPenalty: 1e-5 }, variance],
])('finds the best three of 18 assets for %s', (_, more, termOf) => {
  for (const first of [0, 120, 240]) {
    const window = dowWindow({ first, assets: 18 });
    const limits = limitsFor({ maxAssets: 3, ...more }, window, { held: new Float64Array(18).fill(1 / 18) });
    const problem = { minimize: termOf(window) };
    let best = Infinity;
    for (let a = 0; a < 18; a++)
      for (let b = 0; b < a; b++)
        for (let c = 0; c < b; c++) {
          const only = (bound) => limits.upper.map((most, j) => ([a, b, c].includes(j) ? (bound ?? most) : 0));
          const three = { ...limits, lower: only(more.minPosition ?? 0), upper: only(), holdings: undefined };
          best = Math.min(best, new Optimizer().solve(problem, three).objective);
        }
    const { objective, gap } = new Optimizer().solve(problem, limits);
    expect([objective / best, isProved(gap)]).toEqual([expect.closeTo(1, 7), true]);
    const short = new Optimizer().solve(problem, { ...limits, holdings: { ...limits.holdings, maxNodes: 30 } });
    expect(short.objective * (1 - short.gap)).toBeLessThan(best * (1 + 1e-9));
    expect(short.gap).toBeLessThan(0.7);
  }
});
