import { Matrix, solve as solveSystem } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { PERCENT, Textbook } from '../../bench/textbook.js';
import { windowOf } from '../../src/estimate/index.js';
import { Random, sum } from '../../src/math/index.js';
import { cvar, distortionRisk, lookback, meanAbsoluteDeviation, semivariance, wang } from '../../src/measures/index.js';
import { highs } from '../../src/node/index.js';
import { atMost, equalTo, limitsFor, Optimizer, ratio, riskLimitsFor } from '../../src/optimize/index.js';
import * as terms from '../../src/terms/index.js';
import { distance, dowWindow, errorOf, solve } from './support.js';

const { distanceFrom, linear, meanLoss, meanReturn, scaled, stdev, valueOf, variance } = terms;
const STUDY = { maxWeight: 0.2, minReturn: 'equal-weight' };
const FREE = { minWeight: -Infinity, maxWeight: Infinity };
const window = dowWindow();
const tail = distortionRisk(window, cvar(0.95));

/** Q⁻¹v, scaled to sum to one. */
function closedForm({ covariance }, v) {
  const x = solveSystem(Matrix.from1DArray(v.length, v.length, covariance), Matrix.columnVector([...v])).to1DArray();
  return x.map((value) => value / sum(x));
}

describe('closed forms', () => {
  it('gives Q⁻¹1 as the unbounded minimum variance of raw weekly returns', () => {
    const { weights } = solve({ minimize: variance(window) }, window, FREE);
    expect(distance(weights, closedForm(window, Array(20).fill(1)))).toBeLessThan(1e-10);
  });

  it('gives Q⁻¹μ as the unbounded maximum Sharpe ratio', () => {
    const { weights } = solve({ maximize: ratio(meanReturn(window), stdev(window)) }, window, {
      minWeight: -50,
      maxWeight: 50,
    });
    expect(distance(weights, closedForm(window, window.mean))).toBeLessThan(1e-7);
  });

  it('projects onto the bounds, whatever the rules on return', () => {
    const three = dowWindow({ assets: 3 });
    const problem = { minimize: distanceFrom([0.8, 0.15, 0.05]), rules: 'positions' };
    expect(distance(solve(problem, three, { maxWeight: 0.5, minReturn: 9 }).weights, [0.5, 0.3, 0.2])).toBeLessThan(
      1e-14,
    );
  });

  it('takes a budget other than one', () => {
    const limits = { ...limitsFor({}, dowWindow({ assets: 3 })), budget: 2 };
    expect([...new Optimizer('auto', highs).solve({ minimize: linear([1, 3, 2]) }, limits).weights]).toEqual([1, 0, 1]);
  });
});

describe('on real returns', () => {
  it('matches the scaled QP on highs along a walk', () => {
    const optimizer = new Optimizer('auto', highs);
    for (let first = 0; first < 400; first += 20) {
      const next = dowWindow({ first });
      const limits = limitsFor(STUDY, next);
      const theirs = new Textbook(limits).minimize([], next.covariance).objective / PERCENT ** 2;
      expect(optimizer.solve({ minimize: variance(next) }, limits).objective / theirs).toBeCloseTo(1, 7);
    }
  });

  it.each([
    ['variance', variance],
    ['Wang', (w) => distortionRisk(w, wang(0.85))],
    ['lookback', (w) => distortionRisk(w, lookback(0.5))],
  ])('%s weights do not change with the scale of the returns', (_, risk) => {
    const [raw, ...others] = [1, 1e-4, 100]
      .map((factor) => dowWindow({ factor }))
      .map((w) => solve({ minimize: risk(w) }, w, STUDY));
    for (const { weights } of others) expect(distance(weights, raw.weights)).toBeLessThan(1e-8);
  });

  it('gives the same optimum warm as cold, and the same bits for the same calls', () => {
    const windows = Array.from({ length: 20 }, (_, first) => dowWindow({ first }));
    const problem = (w) => ({ minimize: distortionRisk(w, wang(0.75)) });
    const walk = (optimizer) => windows.map((w) => optimizer.solve(problem(w), limitsFor(STUDY, w)));
    const warm = walk(new Optimizer('auto', highs));
    windows.forEach((w, k) =>
      expect(distance(warm[k].weights, solve(problem(w), w, STUDY).weights)).toBeLessThan(1e-7),
    );
    expect(walk(new Optimizer('auto', highs))).toEqual(warm);
  });

  it.each([
    ['variance', (w) => variance(w)],
    ['mean and stdev', (w) => [meanLoss(w), scaled(0.5, stdev(w))]],
  ])('%s has the same optimum from remembered multipliers, as limits bind and go slack', (_, objective) => {
    const optimizer = new Optimizer('auto', highs);
    let held;
    for (let k = 0; k < 30; k++) {
      const w = dowWindow({ first: 3 * k });
      const groups = { some: { assets: w.assets.slice(0, 5), min: 0.15, max: 0.25 } };
      const constraints = {
        minWeight: -0.3,
        groups,
        maxLeverage: 1.2 + (k % 3),
        minReturn: 0.002 * (k % 3),
        maxTurnover: k % 3 ? 0.3 : 5,
      };
      const warm = optimizer.solve({ minimize: objective(w) }, limitsFor(constraints, w, { held }));
      expect(warm.solver).toBe('active-set');
      expect(distance(warm.weights, solve({ minimize: objective(w) }, w, constraints, held).weights)).toBeLessThan(
        1e-7,
      );
      held = warm.weights;
    }
  });

  it('carries on when the assets change', () => {
    const optimizer = new Optimizer('auto', highs);
    for (const w of [20, 8, 30].map((assets) => dowWindow({ assets }))) {
      const { weights } = optimizer.solve({ minimize: variance(w) }, limitsFor(STUDY, w));
      expect(distance(weights, solve({ minimize: variance(w) }, w, STUDY).weights)).toBeLessThan(1e-10);
    }
  });

  it('meets the frontier from either side: least σ for a return, and most return for that σ', () => {
    const least = solve({ minimize: stdev(window), subjectTo: [equalTo(meanReturn(window), 0.007)] }, window);
    for (const [measure, max] of [
      ['stdev', least.objective],
      ['variance', least.objective ** 2],
    ]) {
      const extra = riskLimitsFor({ riskLimits: [{ measure, max }] }, window);
      const most = new Optimizer('auto', highs).solve({ minimize: meanLoss(window) }, limitsFor({}, window), extra);
      expect(distance(most.weights, least.weights)).toBeLessThan(1e-6);
    }
  });

  it('accepts a CVaR limit at the very least CVaR, and refuses one just below', () => {
    const least = solve({ minimize: tail }, window, STUDY);
    const under = (limit) => solve({ minimize: variance(window), subjectTo: [atMost(tail, limit)] }, window, STUDY);
    expect(distance(under(least.objective).weights, least.weights)).toBeLessThan(1e-6);
    expect(errorOf(() => under(least.objective - 1e-8)).code).toBe('INFEASIBLE');
  });
});

describe('where a portfolio has no risk in the window', () => {
  const short = dowWindow({ length: 12, assets: 30 });
  const shorts = { minWeight: -0.5 };

  it('finds the best riskless portfolio when σ is dear', () => {
    const book = new Textbook(limitsFor(shorts, short));
    const centred = short.returns.map((value, i) => value - short.mean[i % 30]);
    for (const row of book.returnsOf({ length: 11, returns: centred })) book.require(row, 0, 0);
    const theirs = book.minimize(book.weighted(short.mean, -PERCENT)).objective / PERCENT;
    const ours = solve({ minimize: [meanLoss(short), scaled(5, stdev(short))] }, short, shorts);
    expect(ours).toMatchObject({ solver: 'active-set', objective: expect.closeTo(theirs, 9) });
  });

  it('stays on the tuned path with four times as many assets as rows', () => {
    const random = new Random('wide');
    const row = (market) => Array.from({ length: 160 }, (_, j) => market * (0.5 + j / 160) + 0.02 * random.normal());
    const wide = windowOf({ returns: Array.from({ length: 40 }, () => row(0.03 * random.normal())) });
    for (const minimize of [variance(wide), semivariance(wide), meanAbsoluteDeviation(wide)]) {
      const [free, capped] = [null, 1.3].map((maxLeverage) =>
        solve({ minimize }, wide, { minWeight: -0.3, maxLeverage }),
      );
      expect([free.solver, capped.solver]).not.toContain('highs');
      expect(free.objective).toBeCloseTo(0, 10);
      expect(capped.objective).toBeGreaterThan(1e-6);
    }
  });

  it('says that a ratio has no maximum', () => {
    expect(errorOf(() => solve({ maximize: ratio(meanReturn(short), stdev(short)) }, short, shorts)).code).toBe(
      'NO_RISK',
    );
  });

  it('breaks a tie between equally risky assets', () => {
    const twins = windowOf({ returns: [0.03, -0.02, 0.01].map((r) => [r, r + 0.001, r - 0.001]) });
    const { weights } = solve({ minimize: variance(twins), tieBreak: distortionRisk(twins, cvar(0.5)) }, twins);
    expect(distance(weights, [0, 1, 0])).toBeLessThan(1e-9);
  });
});

describe('turnover', () => {
  const two = dowWindow({ assets: 2 });
  const move = (constraints, held, rules) =>
    solve({ minimize: linear([0, 0.01]), rules }, two, constraints, held && Float64Array.from(held));

  it.each([
    ['is limited', { maxTurnover: 0.1 }, [0.5, 0.5], 0.6],
    ['is free at the first purchase', { maxTurnover: 0 }, undefined, 1],
    ['does not count reinvesting a forced sale', { maxTurnover: 0.1 }, [0.3, 0.5], 0.6],
    ['stops when the penalty is above the gain', { turnoverPenalty: 0.011 }, [0.5, 0.5], 0.5],
    ['goes on when the penalty is below the gain', { turnoverPenalty: 0.009 }, [0.5, 0.5], 1],
  ])('%s', (_, constraints, held, first) => {
    expect(move(constraints, held).weights[0]).toBeCloseTo(first, 12);
  });

  it('puts the penalty in the objective, unless only the hard rules apply', () => {
    expect(move({ turnoverPenalty: 0.009 }, [0.5, 0.5]).objective).toBeCloseTo(0.0045, 14);
    expect(move({ turnoverPenalty: 1 }, [0.5, 0.5], 'hard').objective).toBe(0);
  });
});

it.each([
  [{ minimise: tail }, /no key "minimise". Did you mean "minimize"/],
  [{ minimize: tail, subjectto: [atMost(tail, 1)] }, /Did you mean "subjectTo"/],
  [{ minimize: tail, subjectTo: [tail] }, /subjectTo must be a list of constraints/],
  [{ minimize: variance }, /minimize must be a term/],
  [{ maximize: meanReturn(window) }, /maximize must be ratio/],
  [{ minimize: tail, rules: 'none' }, /rules must be one of/],
  [{}, /either minimize or maximize/],
  [tail, /a term, not a problem/],
])('refuses the malformed problem %#', (problem, message) => {
  expect(errorOf(() => solve(problem, window))).toMatchObject({
    code: 'BAD_PROBLEM',
    message: expect.stringMatching(message),
  });
});

describe.each(['auto', 'highs'])('failures with solver: %s', (solver) => {
  const failure = (problem, constraints) =>
    errorOf(() => new Optimizer(solver, highs).solve(problem, limitsFor(constraints, window)));

  it('name the constraints in conflict, and no others', () => {
    const groups = { idle: { assets: ['asset 1'], max: 5 } };
    const { name, code, message } = failure({ minimize: tail }, { minReturn: 0.5, groups });
    expect([name, code]).toEqual(['AllocationError', 'INFEASIBLE']);
    expect(message).toMatch(/minReturn 0.5.*bounds/);
    expect(message).not.toContain('idle');
    expect(failure({ minimize: tail }, { maxWeight: 0.01 }).message).toMatch(/maxWeight.*20 eligible/);
    const tooSafe = atMost(
      stdev(window),
      valueOf(stdev(window), solve({ minimize: variance(window) }, window).weights) * 0.9,
    );
    expect(failure({ minimize: meanLoss(window), subjectTo: [tooSafe] }, {}).message).toContain('stdev ≤');
  });

  it('say when no reward is positive', () => {
    const { code, message } = failure({ maximize: ratio(linear(window.mean, 'excess return', -1), stdev(window)) }, {});
    expect([code, message]).toEqual(['NO_REWARD', 'No allowed portfolio has a positive excess return.']);
  });
});
