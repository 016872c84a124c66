import { dataSchema, loadMarket } from '../../src/data/index.js';
import { windowOf, WindowSource, type Window } from '../../src/estimate/index.js';
import { mean, quantileOfSorted, Random } from '../../src/math/index.js';
import { cvar, distortionRisk, lookback, proportionalHazard, riskTerm, wang } from '../../src/measures/index.js';
import { diskFiles, packagePath } from '../../src/node/index.js';
import { limitsFor, Optimizer, type Constraints, type Limits } from '../../src/optimize/index.js';
import { variance, type Term } from '../../src/terms/index.js';
import { formatRatio, formatTime, medianTime, type Finding } from '../measure.js';
import { PERCENT, solveSquaredProgram, Textbook, type TextbookResult } from '../textbook.js';

/** The study of Feng and Tan (2012). */
const STUDY: Constraints = { maxWeight: 0.2, minReturn: 'equal-weight' };
/** A walk starts a new optimiser this often. */
const BLOCK = 64;
const AGREEMENT = 1e-7;

type Objective = (window: Window) => Term;

const OBJECTIVES: readonly [string, Objective][] = [
  ['Minimum variance', variance],
  ['CVaR 0.95', (window) => distortionRisk(window, cvar(0.95))],
  ['Wang 0.85', (window) => distortionRisk(window, wang(0.85))],
];

/** The optimum of each window, and the milliseconds of one solve, with its term, its limits and its check. */
async function walk(windows: readonly Window[], objective: Objective, constraints: Constraints) {
  let optima: number[] = [];
  const once = () => {
    let optimizer = new Optimizer('auto');
    optima = windows.map((window, k) => {
      if (k % BLOCK === 0) optimizer = new Optimizer('auto');
      return optimizer.solve({ minimize: objective(window) }, limitsFor(constraints, window)).objective;
    });
  };
  const ms = (await medianTime(once)) / windows.length;
  return { ms, optima };
}

/** Sets our time against that of the baseline's right answers. Ours must never be the worse answer. */
function compare(
  work: string,
  ms: number,
  runs: readonly (TextbookResult & { ours: number })[],
  name: string,
  target: number,
): Finding {
  const solved = runs.filter(({ status }) => status === 'optimal');
  const beaten = solved.find(({ ours, objective }) => ours - objective > AGREEMENT * Math.abs(objective));
  if (beaten) throw new Error(`${work}: ${beaten.ours}, but highs has ${beaten.objective}.`);
  const right = solved.filter(({ ours, objective }) => objective - ours <= AGREEMENT * Math.abs(objective));
  if (right.length === 0) return { work, ours: formatTime(ms), baseline: `${name}: no optimum` };
  const baseline = mean(right.map((run) => run.ms));
  const missed = right.length < runs.length ? ` (it missed ${runs.length - right.length} of ${runs.length})` : '';
  const ratio = baseline / ms;
  return {
    work,
    ours: formatTime(ms),
    baseline: `${formatTime(baseline)}, ${name}${missed}`,
    ratio: formatRatio(ratio),
    target: `${target}×`,
    met: ratio >= target,
  };
}

function textbookVariance(covariance: ArrayLike<number>, limits: Limits): TextbookResult {
  const result = new Textbook(limits).minimize([], covariance);
  return { ...result, objective: result.objective / PERCENT ** 2 };
}

function textbookCvar(window: Window, limits: Limits): TextbookResult {
  const book = new Textbook(limits);
  const result = book.minimize(book.cvar(book.returnsOf(window), 0.05));
  return { ...result, objective: result.objective / PERCENT };
}

async function* walks(windows: readonly Window[]): AsyncIterable<Finding> {
  const race = async (
    objective: Objective,
    baseline: (window: Window, limits: Limits) => TextbookResult,
    every: number,
  ) => {
    const { ms, optima } = await walk(windows, objective, STUDY);
    const sample = [...windows.keys()].filter((k) => k % every === 0);
    return [
      ms,
      sample.map((k) => ({ ...baseline(windows[k], limitsFor(STUDY, windows[k])), ours: optima[k] })),
    ] as const;
  };
  for (const distortion of [wang(0.85), proportionalHazard(0.5), lookback(0.5)]) {
    const [ms, runs] = await race(
      (window) => distortionRisk(window, distortion),
      (window, limits) => solveSquaredProgram(window, distortion.g, limits),
      150,
    );
    yield compare(`A solve in a walk: ${distortion.name}`, ms, runs, 'T² LP', 500);
  }
  yield compare(
    'A solve in a walk: CVaR 0.95',
    ...(await race(OBJECTIVES[1][1], textbookCvar, 1)),
    'Rockafellar-Uryasev LP',
    3,
  );
  const qp = (window: Window, limits: Limits) => textbookVariance(window.covariance, limits);
  yield compare('A solve in a walk: minimum variance', ...(await race(variance, qp, 1)), 'QP', 5);
}

/** Stocks that load on a market and on one of ten sectors. */
function stocks(count: number, random: Random) {
  return Array.from({ length: count }, (_, j) => ({
    name: `S${j}`,
    mean: 0.002 + 0.002 * random.normal(),
    market: 0.02 * (0.5 + random.uniform()),
    sector: j % 10,
    own: 0.02 + 0.03 * random.uniform(),
  }));
}
const SECTOR_STDEV = 0.015;

/** Table 1 of Birbil and others (2008): long only, with the target at the 80th percentile of the means. */
async function* coldVariance(): AsyncIterable<Finding> {
  for (const n of [25, 50, 100, 200, 500, 1000]) {
    const all = stocks(n, new Random('cold', n));
    const covariance = Float64Array.from(
      all.flatMap((a) =>
        all.map(
          (b) => a.market * b.market + (a.sector === b.sector ? SECTOR_STDEV ** 2 : 0) + (a === b ? a.own ** 2 : 0),
        ),
      ),
    );
    const window = { assets: all.map(({ name }) => name), mean: Float64Array.from(all, (stock) => stock.mean) };
    const limits = limitsFor({ targetReturn: quantileOfSorted(window.mean.toSorted(), 0.8) }, window);
    const solve = () => new Optimizer('auto').solve({ minimize: variance({ covariance }) }, limits).objective;
    // The two take turns, so that a busy moment slows both. The first turn only warms them up.
    const turns = [];
    for (let turn = 0; turn <= 15; turn++) {
      turns.push({ ...textbookVariance(covariance, limits), ours: solve(), ourMs: await medianTime(solve) });
    }
    const runs = turns.slice(1);
    const ms = mean(runs.map(({ ourMs }) => ourMs));
    yield compare(`Cold minimum variance with a return target, n = ${n}`, ms, runs, 'QP', 4);
  }
}

function syntheticWindows(assets: number, length: number, count: number): Window[] {
  const random = new Random('walk', assets);
  const all = stocks(assets, random);
  const rows = Array.from({ length: length + count }, () => {
    const [market, ...sectors] = Array.from({ length: 11 }, () => random.normal());
    return all.map((s) => s.mean + s.market * market + SECTOR_STDEV * sectors[s.sector] + s.own * random.normal());
  });
  return Array.from({ length: count }, (_, k) => windowOf({ returns: rows.slice(k, k + length) }));
}

async function* sizes(): AsyncIterable<Finding> {
  const shorts: Constraints = { minWeight: -0.05, maxWeight: 0.3, maxLeverage: 1.6 };
  for (const [assets, length, count, constraints] of [
    [20, 250, 256, STUDY],
    [431, 100, 16, STUDY],
    [50, 250, 16, shorts],
  ] as const) {
    const windows = syntheticWindows(assets, length, count);
    for (const [name, objective] of OBJECTIVES) {
      const { ms } = await walk(windows, objective, constraints);
      yield {
        work: `${name}, n = ${assets}, T = ${length}${constraints === shorts ? ', 130/30' : ''}`,
        ours: formatTime(ms),
      };
    }
  }
}

/** The first date of a walk, which has no earlier answer to start from. */
async function* manyFreeWeights(): AsyncIterable<Finding> {
  const [window] = syntheticWindows(300, 500, 1);
  const limits = limitsFor({ minWeight: -0.05, maxWeight: 0.05 }, window);
  for (const measure of ['cvar', 'mad', 'cdar', 'evar', 'edar', 'ulcer', 'wang'] as const) {
    const ms = await medianTime(
      () => new Optimizer('auto').solve({ minimize: riskTerm(window, { measure }) }, limits),
      3,
    );
    yield { work: `${measure}, n = 300, T = 500, weights within ±0.05, from nothing`, ours: formatTime(ms) };
  }
}

export default async function* solvers(): AsyncIterable<Finding> {
  const { market } = await loadMarket(
    dataSchema.parse({ file: 'data/dow30.csv', frequency: 'weekly' }),
    diskFiles(packagePath('.')),
  );
  const source = new WindowSource(market);
  yield* walks(Array.from({ length: 400 }, (_, k) => source.at(99 + k, 100, [...Array(20).keys()])));
  yield* coldVariance();
  yield* sizes();
  yield* manyFreeWeights();
}
