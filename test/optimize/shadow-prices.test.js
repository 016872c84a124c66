import { describe, expect, test } from 'vitest';
import { Random } from '../../src/math/index.js';
import { riskTerm } from '../../src/measures/index.js';
import { highs } from '../../src/node/index.js';
import { atMost, limitsFor, Optimizer, ratio, riskLimitsFor } from '../../src/optimize/index.js';
import { meanLoss, meanReturn, scaled, sizeOf, stdev, valueOf, variance } from '../../src/terms/index.js';
import { dowWindow } from './support.js';

const PROBLEMS = {
  variance: (window) => ({ minimize: variance(window) }),
  return: (window) => ({ minimize: meanLoss(window) }),
  utility: (window) => ({ minimize: [meanLoss(window), scaled(3, variance(window))] }),
  sharpe: (window) => ({ maximize: ratio(meanReturn(window), stdev(window)) }),
  'cvar ratio': (window) => ({ maximize: ratio(meanReturn(window), riskTerm(window, { measure: 'cvar' })) }),
  ...Object.fromEntries(
    ['stdev', 'cvar', 'mad', 'cdar', 'evar', 'semivariance'].map((measure) => [
      measure,
      (window) => ({ minimize: riskTerm(window, { measure }) }),
    ]),
  ),
};

function solved(problem, window, constraints, held, solver = 'auto') {
  const optimizer = new Optimizer(solver, highs);
  const [limits, risks] = [limitsFor(constraints, window, { held }), riskLimitsFor(constraints, window)];
  const solution = optimizer.solve(problem, limits, risks);
  const prices = () =>
    Object.fromEntries(
      optimizer.shadowPrices(problem, solution, limits, risks).map((one) => {
        const name = 'asset' in one ? window.assets[one.asset] : (one.constraint.key ?? one.constraint.name);
        return [`${name} ${one.isMinPosition ? 'position' : one.side}`, one.price];
      }),
    );
  return { ...solution, prices };
}

/** Each inequality of the study by its name, with its typical size and the constraints that ease it by so much. */
function easingsOf(constraints, window) {
  const { minWeight = 0, maxWeight = 1, groups, riskLimits, budget, exposures } = constraints;
  const key = (name, side, size = 1) =>
    typeof constraints[name] === 'number' && [
      `${name} ${side}`,
      size,
      (step) => ({ [name]: constraints[name] + (side === 'max' ? step : -step) }),
    ];
  const sides = (name, range, rebuild) =>
    ['min', 'max'].map(
      (side) =>
        range?.[side] !== undefined && [
          `${name} ${side}`,
          1,
          (step) => rebuild({ ...range, [side]: range[side] + (side === 'max' ? step : -step) }),
        ],
    );
  return [
    ...window.assets.flatMap((asset) =>
      sides(asset, { min: minWeight, max: maxWeight }, (range) => ({ bounds: { [asset]: range } })),
    ),
    ...sides('groups', groups?.pair, (pair) => ({ groups: { pair } })),
    ...sides('exposures', exposures?.[0], (exposure) => ({ exposures: [exposure] })),
    ...sides('budget', budget, (budget) => ({ budget })),
    key('maxLeverage', 'max'),
    key('maxTurnover', 'max'),
    key('minReturn', 'min', 0.005),
    riskLimits && [
      'riskLimits max',
      riskLimits[0].max,
      (step) => ({ riskLimits: [{ ...riskLimits[0], max: riskLimits[0].max + step }] }),
    ],
  ].filter(Boolean);
}

/** 1/n meets all of these constraints. Caps of a quarter or a fifth often make the multipliers ambiguous. */
function randomCase(seed) {
  const random = new Random('shadow prices', seed);
  const pick = (...choices) => choices[random.integer(choices.length)];
  const window = dowWindow({ first: random.integer(380), length: pick(40, 60), assets: 7 });
  const even = new Float64Array(7).fill(1 / 7);
  const measure = pick('variance', 'cvar', 'stdev');
  const constraints = {
    minWeight: pick(0, 0, -0.1, 0.05),
    maxWeight: pick(1, 0.2, 0.25, 0.33),
    groups: pick(undefined, { pair: { assets: window.assets.slice(0, 2), min: 0.2, max: 0.4 } }),
    exposures: pick(undefined, undefined, [
      { values: Object.fromEntries(window.assets.map((asset, j) => [asset, j])), max: 3.1 },
    ]),
    budget: pick(undefined, undefined, undefined, { min: 0.9, max: 1.05 }),
    maxLeverage: pick(undefined, undefined, 1.2),
    minReturn: pick(undefined, valueOf(meanReturn(window), even)),
    maxTurnover: pick(undefined, undefined, 0.2),
    turnoverPenalty: pick(undefined, undefined, 1e-4),
    riskLimits: pick(undefined, undefined, [{ measure, max: valueOf(riskTerm(window, { measure }), even) }]),
  };
  return { window, even, constraints };
}

const CASES = 8;

describe.each(Object.entries(PROBLEMS).map((entry, k) => [...entry, k]))('for %s', (_, problemOn, k) => {
  test('each price is what solving again after a small easing gains, and no gain is missed', () => {
    let priced = 0;
    for (let seed = k * 1000; seed < k * 1000 + CASES; seed++) {
      const { window, even, constraints } = randomCase(seed);
      const problem = problemOn(window);
      if (problem.maximize && valueOf(meanReturn(window), even) <= 0) continue;
      const { objective, prices } = solved(problem, window, constraints, even, seed % 4 ? 'auto' : 'highs');
      const found = prices();
      const size = problem.maximize ? objective : sizeOf([problem.minimize].flat()[0]);
      for (const [name, unit, eased] of easingsOf(constraints, window)) {
        const gainAt = (step) =>
          ((problem.maximize ? 1 : -1) *
            (solved(problem, window, { ...constraints, ...eased(step) }, even).objective - objective)) /
          step;
        const agrees = (gain) => Math.abs((found[name] ?? 0) - gain) < 0.01 * Math.abs(gain) + (1e-4 * size) / unit;
        // The longer step is less noisy, but may cross a kink of the optimum.
        const gain = gainAt(2e-5 * unit);
        expect(agrees(gain) || agrees(gainAt(1e-6 * unit)), `seed ${seed}, ${name}: ${found[name]} for ${gain}`).toBe(
          true,
        );
      }
      priced += Object.keys(found).length;
    }
    expect(priced).toBeGreaterThan(CASES);
  });
});

describe('the highest return', () => {
  const window = dowWindow({ assets: 8 });
  const order = [...window.assets.keys()].sort((a, b) => window.mean[b] - window.mean[a]);
  const [names, means] = [order.map((j) => window.assets[j]), order.map((j) => window.mean[j])];
  const near = (prices) => Object.fromEntries(prices.map(([name, price]) => [name, expect.closeTo(price, 10)]));
  const pricesUnder = (constraints) => solved({ minimize: meanLoss(window) }, window, constraints).prices();

  test('with four assets at a cap of a quarter, moves money from the fourth or to the fifth', () => {
    expect(pricesUnder({ maxWeight: 0.25 })).toEqual(
      near([
        ...[0, 1, 2].map((k) => [`${names[k]} max`, means[k] - means[3]]),
        ...[5, 6, 7].map((k) => [`${names[k]} min`, means[4] - means[k]]),
      ]),
    );
  });

  test('keeps its choice of holdings, and prices the least position', () => {
    expect(pricesUnder({ maxWeight: 0.45, maxAssets: 3, minPosition: 0.2 })).toEqual(
      near([
        [`${names[0]} max`, means[0] - means[1]],
        [`${names[2]} position`, means[1] - means[2]],
      ]),
    );
  });
});

test('a very tight limit on the variance is priced in its own units', () => {
  const window = dowWindow({ assets: 6 });
  const problem = (max) => ({ minimize: meanLoss(window), subjectTo: [atMost(variance(window), max, 'tight')] });
  const constraints = { budget: { min: 0, max: 1 } };
  // Within the budget the best mean is k·√max, so its slope is half of the mean over the limit.
  const { objective, prices } = solved(problem(1e-7), window, constraints);
  expect(prices()['tight max'] / (-objective / 2e-7)).toBeCloseTo(1, 4);
});
