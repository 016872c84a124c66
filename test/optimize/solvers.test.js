// Each tuned solver alone, so that no other can cover for it, against cutting planes on `highs`.
import { describe, expect, it } from 'vitest';
import { ageWeights, windowOf } from '../../src/estimate/index.js';
import { Random } from '../../src/math/index.js';
import { MEASURES, riskTerm } from '../../src/measures/index.js';
import { highs } from '../../src/node/index.js';
import {
  activeSet,
  atMost,
  coldStart,
  constraintsOf,
  ConvexModel,
  interiorPoint,
  limitsFor,
  methodsFor,
  nearestInBounds,
  Optimizer,
  penaltyOf,
  planeOf,
  tieSimplex,
} from '../../src/optimize/index.js';
import { largestWeight, meanLoss, scaled, stdev, sumOf, valueOf, variance } from '../../src/terms/index.js';
import { dowWindow, randomCase } from './support.js';

/** The checked answer of one solver, or undefined. */
function solveBy(solver, { minimize, subjectTo = [] }, limits, guess) {
  const objective = sumOf(minimize, ...[penaltyOf(limits) ?? []].flat());
  const model = new ConvexModel(objective, [...constraintsOf(limits), ...subjectTo], limits.lower, limits.upper);
  const start = guess ? nearestInBounds(model, guess) : coldStart(model);
  const answer = methodsFor(model, solver)[0](model, start, solver);
  return answer && { weights: answer.weights, objective: answer.objective * model.objective.scale };
}

function byHighs(problem, limits) {
  try {
    return new Optimizer('highs', highs).solve(problem, limits);
  } catch (error) {
    if (error.code === 'INFEASIBLE') return undefined;
    throw error;
  }
}

function expectSame(ours, theirs, label = '') {
  expect(ours === undefined, `${label} has no answer`).toBe(theirs === undefined);
  if (theirs)
    expect(Math.abs(ours.objective - theirs.objective), label).toBeLessThan(2e-7 * Math.abs(theirs.objective) + 1e-10);
}

/** Rolling windows of stocks that load on one market. */
function marketWindows(assets, length, count = 1) {
  const random = new Random('market', assets);
  const returns = Array.from({ length: length + count }, () => {
    const market = 0.01 * random.normal();
    return Array.from({ length: assets }, (_, j) => 4e-4 + (0.5 + j / assets) * market + 0.015 * random.normal());
  });
  return Array.from({ length: count }, (_, k) => windowOf({ returns: returns.slice(k, k + length) }));
}

const aged = (window) => ({
  ...window,
  length: window.length,
  returns: window.returns,
  probabilities: ageWeights(window.length, 10),
});
const structureOf = (term) => term.parts[0].piece.oracle().structure;
const SEEDS = [...Array(40).keys()];
const SPECTRA = [
  { measure: 'cvar', confidence: 0.75 },
  { measure: 'cvar', confidence: 0.87 },
  ...['wang', 'proportional-hazard', 'lookback', 'gini', 'worst'].map((measure) => ({ measure })),
];
const WITH_FORM = MEASURES.map(({ name }) => ({ measure: name }))
  .filter((risk) => structureOf(riskTerm(dowWindow(), risk)))
  .concat(SPECTRA[1], { measure: 'downside', threshold: 0.01 }, { measure: 'downside-deviation', threshold: -0.01 })
  .concat({ measure: 'evar', confidence: 0.6 }, { measure: 'cdar', confidence: 0.87 });

describe('the simplex on ties', () => {
  it.each(SPECTRA)('finds the optimum of %o on awkward problems, and no answer to conflicts', (risk) => {
    for (const seed of SEEDS) {
      const { window, limits } = randomCase(seed);
      const problem = { minimize: sumOf(riskTerm(window, risk), scaled(seed % 2, meanLoss(window))) };
      expectSame(solveBy(tieSimplex, problem, limits), byHighs(problem, limits), `seed ${seed}`);
    }
  });

  it.each([
    ['so many assets that only some are watched', 160, 40, { maxWeight: 0.2, minReturn: 'equal-weight' }],
    ['shorts under a limit on leverage', 90, 30, { minWeight: -0.2, maxLeverage: 1.6, budget: { min: 0.9, max: 1 } }],
    ['a window so long that its search leaps', 6, 900, { minReturn: 'equal-weight' }],
  ])('walks from each optimum to the next, with %s', (_, assets, length, constraints) => {
    for (const risk of [SPECTRA[1], { measure: 'wang' }]) {
      let last;
      for (const window of marketWindows(assets, length, 4)) {
        const [problem, limits] = [{ minimize: riskTerm(window, risk) }, limitsFor(constraints, window)];
        last = solveBy(tieSimplex, problem, limits, last?.weights);
        expect(last).toBeDefined();
        expectSame(last, solveBy(activeSet(), problem, limits));
      }
    }
  });
});

describe('the interior-point method', () => {
  it('takes every measure that is piecewise linear or conic in the losses', () => {
    const without = MEASURES.map(({ name }) => name).filter(
      (name) => !WITH_FORM.some(({ measure }) => measure === name),
    );
    expect(without.sort()).toEqual(['semivariance', 'stdev', 'variance']);
  });

  it.each(WITH_FORM)('minimises %o, by assets and by scenarios, and leaves no dust', (risk) => {
    for (const [window, constraints] of [
      [dowWindow({ length: 40, assets: 12 }), { minWeight: -0.1, maxWeight: 0.2, minReturn: 'equal-weight' }],
      [
        marketWindows(60, 16)[0],
        { minWeight: -0.02, maxWeight: 0.03, maxLeverage: 1.1, budget: { min: 0.95, max: 1 } },
      ],
    ]) {
      const [problem, limits] = [{ minimize: riskTerm(window, risk) }, limitsFor(constraints, window)];
      const ours = solveBy(interiorPoint, problem, limits);
      expect(ours).toBeDefined();
      expectSame(ours, new Optimizer('auto', highs).solve(problem, limits));
      const edges = [0, constraints.minWeight, constraints.maxWeight];
      expect(ours.weights.filter((x) => edges.some((edge) => x !== edge && Math.abs(x - edge) < 1e-8))).toHaveLength(0);
    }
  });

  it.each(WITH_FORM)('holds a limit on %o', (risk) => {
    const window = dowWindow({ first: 50, length: 30, assets: 10 });
    const limits = limitsFor({ minWeight: -0.2 }, window);
    const term = riskTerm(window, risk);
    const even = window.mean.map(() => 0.1);
    const problem = { minimize: meanLoss(window), subjectTo: [atMost(term, valueOf(term, even))] };
    expectSame(solveBy(interiorPoint, problem, limits), byHighs(problem, limits));
  });

  it.each(['cvar', 'mad', 'cdar', 'average-drawdown', 'downside', 'ulcer', 'evar', 'edar'])(
    'takes unequal probabilities in %s',
    (measure) => {
      const window = dowWindow({ length: 40, assets: 10 });
      const [problem, limits] = [{ minimize: riskTerm(aged(window), { measure }) }, limitsFor({}, window)];
      expectSame(solveBy(interiorPoint, problem, limits), byHighs(problem, limits));
    },
  );

  it.each(['mad', 'cdar', 'cvar'])(
    'finds the optimum of %s on awkward problems, and no answer to conflicts',
    (measure) => {
      for (const seed of SEEDS) {
        const { window, limits } = randomCase(seed);
        const problem = { minimize: sumOf(riskTerm(window, { measure }), meanLoss(window)) };
        expectSame(solveBy(interiorPoint, problem, limits), byHighs(problem, limits), `seed ${seed}`);
      }
    },
  );

  it('takes a second measure, a Hessian, σ and the largest weight beside the first', () => {
    const window = dowWindow({ length: 40, assets: 12 });
    const limits = limitsFor({ minWeight: -0.3 }, window);
    const others = [
      riskTerm(window, { measure: 'cdar' }),
      scaled(40, variance(window)),
      stdev(window),
      scaled(0.02, largestWeight(12)),
    ];
    for (const other of others) {
      const problem = { minimize: sumOf(riskTerm(window, { measure: 'mad' }), other) };
      expectSame(solveBy(interiorPoint, problem, limits), byHighs(problem, limits), other.name);
    }
  });
});

describe('the choice of solver', () => {
  const windows = marketWindows(90, 120, 3);
  const solversOf = (measure, constraints) => {
    const optimizer = new Optimizer();
    const solve = (window) =>
      optimizer.solve({ minimize: riskTerm(window, { measure }) }, limitsFor(constraints, window));
    return windows.map((window) => solve(window).solver);
  };

  it.each(['mad', 'cdar', 'evar'])('takes the interior point for %s where most weights are free', (measure) => {
    expect(new Set(solversOf(measure, { minWeight: -0.1, maxWeight: 0.1 }))).toEqual(new Set(['interior-point']));
  });

  it('keeps to the simplex where few are, and for a distortion that has an optimum to start from', () => {
    expect(solversOf('cdar', {})).toEqual(['simplex', 'simplex', 'simplex']);
    expect(solversOf('cvar', { minWeight: -0.1, maxWeight: 0.1 }).slice(1)).toEqual(['simplex', 'simplex']);
  });

  it('goes on to cuts where every loss is tied, as in a portfolio of nothing', () => {
    const window = dowWindow();
    const [problem, limits] = [
      { minimize: riskTerm(window, { measure: 'gini' }) },
      limitsFor({ minWeight: -0.3, budget: 0 }, window),
    ];
    expect(new Optimizer().solve(problem, limits).objective).toBeCloseTo(0, 11);
  });
});

describe("the plane that the check makes of a solver's shares", () => {
  const window = dowWindow({ length: 12, assets: 4 });

  it.each(WITH_FORM)('lies nowhere above %o, whatever they are', (risk) => {
    const random = new Random('planes', risk.measure);
    const draws = (length, size) => Float64Array.from({ length }, () => size * random.normal());
    for (const term of [riskTerm(window, risk), riskTerm(aged(window), risk)].filter(structureOf)) {
      for (let k = 0; k < 60; k++) {
        const shares = () =>
          draws(12, [0.01, 0.3, 5][k % 3]).map((share) => (k % 2 ? share + 1 / 12 : Math.abs(share)));
        const { slope, intercept } = planeOf(structureOf(term), { byValue: shares(), byLoss: shares() });
        // The plane is nearest to the measure along its own slope.
        for (const x of [draws(4, 0.01), draws(4, 1), slope.map((entry) => 50 * entry)]) {
          const height = x.reduce((total, weight, j) => total + weight * slope[j], intercept);
          expect(height).toBeLessThanOrEqual(valueOf(term, x) + 1e-13);
        }
      }
    }
  });
});
