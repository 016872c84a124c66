// The optimiser against textbook formulations on `highs`, over seeded awkward problems.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PERCENT, Textbook, times } from '../../bench/textbook.js';
import { sum } from '../../src/math/index.js';
import {
  cvar,
  distortionRisk,
  drawdownAtRisk,
  lookback,
  meanAbsoluteDeviation,
  proportionalHazard,
  semivariance,
  smoothedCvar,
  wang,
} from '../../src/measures/index.js';
import { highs } from '../../src/node/index.js';
import { atMost, Optimizer, penaltyOf, ratio, violation } from '../../src/optimize/index.js';
import * as terms from '../../src/terms/index.js';
import { errorOf, randomCase } from './support.js';

const { meanLoss, scaled, stdev, sumOf, valueOf, variance } = terms;

/** A variable that is at least |expression − centre|. */
function absolute(book, expression, centre = 0) {
  const size = book.variable(0);
  book.require([[size, 1], ...times(-1, expression)], -centre);
  book.require([[size, 1], ...expression], centre);
  return size;
}

/** The textbook with every rule of the limits, and the turnover penalty in percent. */
function textbook(limits) {
  const { lower, groups, maxLeverage, turnover } = limits;
  const book = new Textbook(limits);
  const distance = (from) => Array.from(lower, (_, j) => [absolute(book, [[j, 1]], from[j]), 1]);
  for (const { members, min, max } of groups)
    book.require(
      members.map((j) => [j, 1]),
      min,
      max,
    );
  if (maxLeverage) book.require(distance(lower.map(() => 0)), 0, maxLeverage);
  if (!turnover) return { book, penalty: [] };
  const chosen = book.variable(0, turnover.max);
  const exempt = 1 - sum(turnover.from);
  book.require([...distance(turnover.from), [chosen, -2]], -Infinity, exempt);
  return { book, penalty: [[chosen, PERCENT * (turnover.penalty ?? 0)]] };
}

function drawdowns(book, window) {
  let last = [];
  return book.returnsOf(window).map((gain) => {
    const depth = book.variable(0);
    book.require([[depth, 1], ...gain, ...last], 0);
    return (last = [[depth, -1]]);
  });
}

function deviations(book, { length, returns, mean }) {
  const centred = returns.map((value, i) => value - mean[i % mean.length]);
  return book.returnsOf({ length, returns: centred }).map((deviation) => [absolute(book, deviation), 1 / length]);
}

const distorted = (distortion) => [
  ({ window }) => distortionRisk(window, distortion),
  (book, { window }) => book.mixture(book.returnsOf(window), distortion.g),
];

/** Each has our term and the textbook's objective. */
const LINEAR_PROGRAMS = {
  'mean loss': [({ window }) => meanLoss(window), (book, { window }) => book.weighted(window.mean, -PERCENT)],
  CVaR: [
    ({ window }) => distortionRisk(window, cvar(0.8)),
    (book, { window }) => book.cvar(book.returnsOf(window), 0.2),
  ],
  'CVaR with unequal probabilities': [
    ({ aged }) => distortionRisk(aged, cvar(0.7)),
    (book, { aged }) => book.cvar(book.returnsOf(aged), 0.3, aged.probabilities),
  ],
  Wang: distorted(wang(0.85)),
  'proportional hazard': distorted(proportionalHazard(0.5)),
  lookback: distorted(lookback(0.5)),
  MAD: [({ window }) => meanAbsoluteDeviation(window), (book, { window }) => deviations(book, window)],
  CDaR: [({ window }) => drawdownAtRisk(window, 0.8), (book, { window }) => book.cvar(drawdowns(book, window), 0.2)],
};

const SMOOTH = {
  variance: ({ window }) => scaled(20, variance(window)),
  'mean-variance': ({ window }) => sumOf(meanLoss(window), scaled(3, variance(window))),
  'mean and stdev': ({ window }) => sumOf(meanLoss(window), scaled(1.6, stdev(window)), variance(window)),
  semivariance: ({ aged }) => scaled(20, semivariance(aged)),
  'smoothed CVaR': ({ window }) => smoothedCvar(window, 0.8, 0.02),
};

/** Runs a check on random cases, and makes sure that both feasible and infeasible ones came up. */
function overCases(runs, solver, problemOf, check) {
  const seen = new Set();
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const given = randomCase(seed);
    const solve = () => new Optimizer(solver, highs).solve(problemOf(given), given.limits);
    const { status } = textbook(given.limits).book.minimize([]);
    seen.add(status);
    if (status === 'infeasible') return void expect(errorOf(solve).code).toBe('INFEASIBLE');
    const solution = solve();
    expect(violation(solution.weights, given.limits)).toBeUndefined();
    expect(solution.solver === 'highs').toBe(solver === 'highs');
    check(solution, given);
  });
  fc.assert(property, { seed: 2012, numRuns: runs, endOnFailure: true });
  expect([...seen].sort()).toEqual(['infeasible', 'optimal']);
}

describe.each([
  ['auto', 80],
  ['highs', 15],
])('solver: %s', (solver, runs) => {
  it.each(Object.entries(LINEAR_PROGRAMS))('finds the textbook optimum of %s', (_, [ours, theirs]) => {
    overCases(
      runs,
      solver,
      (given) => ({ minimize: ours(given) }),
      ({ objective }, given) => {
        const { book, penalty } = textbook(given.limits);
        expect(objective).toBeCloseTo(book.minimize([...theirs(book, given), ...penalty]).objective / PERCENT, 9);
      },
    );
  });

  // The QP solver of `highs` is too frail to judge by. A convex function is least where its tangent is, which an LP shows.
  it.each(Object.entries(SMOOTH))('leaves no way downhill in %s', (_, termOf) => {
    overCases(
      runs,
      solver,
      (given) => ({ minimize: termOf(given) }),
      ({ weights, objective }, given) => {
        if (valueOf(stdev(given.window), weights) < 1e-3) return;
        const term = termOf(given);
        const nudged = (j, by) => valueOf(term, weights.with(j, weights[j] + by));
        const slope = weights.map((_, j) => (nudged(j, 1e-6) - nudged(j, -1e-6)) / 2e-6);
        const { book, penalty } = textbook(given.limits);
        const least = book.minimize([...book.weighted(slope, PERCENT), ...penalty]).objective / PERCENT;
        const here = valueOf(terms.linear(slope), weights) + objective - valueOf(term, weights);
        expect(here - least).toBeLessThan(1e-7);
      },
    );
  });
});

it('finds the greatest return under a distortion limit, as the textbook does', () => {
  const risk = ({ window }) => distortionRisk(window, wang(0.8));
  const limitOf = (given) =>
    new Optimizer('auto', highs).solve({ minimize: risk(given), rules: 'hard' }, given.limits).objective + 0.002;
  const problem = (given) => ({ minimize: meanLoss(given.window), subjectTo: [atMost(risk(given), limitOf(given))] });
  overCases(60, 'auto', problem, ({ objective }, given) => {
    const { book, penalty } = textbook(given.limits);
    book.require(book.mixture(book.returnsOf(given.window), wang(0.8).g), -Infinity, PERCENT * limitOf(given));
    const best = book.minimize([...book.weighted(given.window.mean, -PERCENT), ...penalty]);
    expect(objective).toBeCloseTo(best.objective / PERCENT, 8);
  });
});

it('finds a ratio θ that no portfolio beats: θ·risk − reward is nowhere negative', () => {
  const reward = ({ window }) => terms.linear(window.mean, 'reward', 0.2);
  const risk = ({ window }) => sumOf(meanAbsoluteDeviation(window), terms.linear(window.mean.map(() => 0.01)));
  overCases(
    60,
    'auto',
    (given) => ({ maximize: ratio(reward(given), risk(given)) }),
    ({ objective, weights }, given) => {
      const cost = penaltyOf(given.limits);
      const gain = valueOf(reward(given), weights) - (cost ? valueOf(cost, weights) : 0);
      expect(objective).toBeCloseTo(gain / valueOf(risk(given), weights), 9);
      const { book, penalty } = textbook(given.limits);
      const sums = [
        ...times(objective, deviations(book, given.window)),
        ...book.weighted(given.window.mean, -PERCENT),
        ...penalty,
      ];
      expect(book.minimize(sums).objective / PERCENT + objective * 0.01 - 0.2).toBeCloseTo(0, 8);
    },
  );
});
