import { contextFactory, optimizeWindow } from '../../src/analysis/index.js';
import { dataSchema, loadMarket } from '../../src/data/index.js';
import { windowOf, WindowSource } from '../../src/estimate/index.js';
import { diskFiles, packagePath } from '../../src/node/index.js';
import { cvar, distortionRisk, Random, sampleMeans, scaled, smoothedCvar, variance } from '../../src/plugin/api.js';
import type { Problem, Strategy, Term, Window } from '../../src/plugin/api.js';
import { BUILT_IN } from '../../src/study/index.js';
import { formatRatio, formatTime, medianTime, type Finding } from '../measure.js';
import { solveFormulation18 } from '../sampled-robust-baseline.js';

const CONFIDENCE = 0.9;
const SAMPLES = [2000, 5000, 10_000, 25_000];
const HIGHS_SECONDS = 120;

const PLUGINS: readonly [name: string, params?: object][] = [
  ['mad'],
  ['semivariance'],
  ['cdar'],
  ['mean-variance-cvar'],
  ['boyle-ding'],
  ['elliptical'],
  ['cvar-robust'],
  ['minmax-robust'],
  ['minmax-robust', { set: 'interval' }],
  ['max-sharpe'],
  ['max-diversification'],
  ['risk-parity'],
  ['risk-parity', { measure: 'cvar' }],
  ['hierarchical-risk-parity'],
  ['hierarchical-equal-risk'],
  ['nested-clusters'],
  ['kelly'],
  ['wasserstein-cvar'],
];

/** 300 weekly returns of 148 stocks that share one factor. */
function oneFactorWindow(): Window {
  const random = new Random('148 assets');
  const stocks = Array.from({ length: 148 }, () => ({
    beta: 0.5 + random.uniform(),
    own: 0.02 + 0.03 * random.uniform(),
  }));
  const row = (factor: number) => stocks.map(({ beta, own }) => beta * factor + own * random.normal());
  return windowOf({ returns: Array.from({ length: 300 }, () => row(0.002 + 0.02 * random.normal())) });
}

/** Ever more samples, for as long as `highs` finishes. Both sides solve for the same draws. */
async function* sampledRobust(window: Window, riskAversion: number): AsyncIterable<Finding> {
  let highsFinishes = true;
  for (const samples of SAMPLES) {
    const means = sampleMeans(window, 'resample', samples, new Random(samples));
    const solve = (tail: Term) =>
      optimizeWindow({ window }, { minimize: [tail, scaled(riskAversion, variance(window))] });
    const exact = () => solve(distortionRisk(means, cvar(CONFIDENCE)));
    const ms = await medianTime(exact, 3);
    const work = `Sampled CVaR-robust, 148 assets, ${samples} samples, λ = ${riskAversion}`;
    const problem = { means, covariance: window.covariance, confidence: CONFIDENCE, riskAversion };
    const baseline = highsFinishes && (await solveFormulation18(problem, HIGHS_SECONDS));
    if (baseline) {
      const { objective } = await exact();
      if (Math.abs(objective - baseline.objective) > 1e-8)
        throw new Error(`${work}: ${objective}, but highs has ${baseline.objective}.`);
      const ratio = baseline.ms / ms;
      yield {
        work,
        ours: formatTime(ms),
        baseline: `${formatTime(baseline.ms)}, (18) on highs`,
        ratio: formatRatio(ratio),
        target: '10×',
        met: ratio >= 10,
      };
    } else {
      yield {
        work,
        ours: formatTime(ms),
        baseline: highsFinishes ? `highs failed, or needed over ${HIGHS_SECONDS} s` : 'highs not tried',
      };
      highsFinishes = false;
    }
    if (samples !== SAMPLES.at(-1)) continue;
    const smoothed = await medianTime(() => solve(smoothedCvar(means, CONFIDENCE, 1e-4)), 3);
    yield { work: 'The same, smoothed with ε = 0.0001', ours: formatTime(smoothed) };
  }
}

/** The milliseconds of one decision in a walk, and how many problems it solves. */
async function timeDecision(windows: readonly Window[], name: string, given: object = {}) {
  const strategy = BUILT_IN.get(name) as Strategy;
  const params = strategy.params?.parse(given);
  let solves = 0;
  const walk = () => {
    const contextFor = contextFactory();
    solves = 0;
    for (const window of windows) {
      const context = contextFor(window, { maxWeight: 0.2, minReturn: 'equal-weight' });
      const optimize = (problem: Problem) => {
        solves++;
        return context.optimize(problem);
      };
      void strategy.allocate({ ...context, optimize }, params);
    }
  };
  // A first walk lets the compiler settle, so that whichever plugin comes first is not the slower for it.
  walk();
  return { ms: (await medianTime(walk)) / windows.length, solves: solves / windows.length };
}

async function* pluginsAgainstCvar(): AsyncIterable<Finding> {
  const { market } = await loadMarket(
    dataSchema.parse({ file: 'data/dow30.csv', frequency: 'weekly' }),
    diskFiles(packagePath('.')),
  );
  const source = new WindowSource(market);
  const windows = Array.from({ length: 400 }, (_, k) => source.at(99 + k, 100, [...Array(20).keys()]));
  const baseline = (await timeDecision(windows, 'cvar')).ms;
  for (const [name, params] of PLUGINS) {
    const { ms, solves } = await timeDecision(windows, name, params);
    const [unit, each] =
      name === 'boyle-ding' ? [`each of ${Math.round(solves)} steps`, ms / solves] : ['a decision', ms];
    yield {
      work: `${[name, ...Object.values(params ?? {})].join(' ')}, ${unit}, T = 100, n = 20`,
      ours: formatTime(each),
      baseline: `${formatTime(baseline)}, CVaR`,
      ratio: `${formatRatio(each / baseline)} the time`,
      target: 'under 10×',
      met: each < 10 * baseline,
    };
  }
}

export default async function* models(): AsyncIterable<Finding> {
  yield* pluginsAgainstCvar();
  const window = oneFactorWindow();
  for (const riskAversion of [0, 10]) yield* sampledRobust(window, riskAversion);
  const drawing = await medianTime(() => sampleMeans(window, 'resample', 25_000, new Random(1)), 3);
  yield { work: 'Drawing 25000 means of 148 assets, which both sides need first', ours: formatTime(drawing) };
}
