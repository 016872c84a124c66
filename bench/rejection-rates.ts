// How often each statistical test rejects, on seeded simulations. The tests run a few; the benchmark runs many.
import {
  backtestVar,
  crossValidate,
  drawResamplings,
  eliminateInferior,
  hasSlowDependence,
  holm,
  luckHurdle,
  probabilisticSharpe,
  sampleOf,
  testOnBlocks,
  testSharpeDifference,
  type SharpeTest,
} from '../src/evaluate/index.js';
import { dot, momentsOf, normalCdf, Random } from '../src/math/index.js';
import { simulateReturns, type ReturnProcess } from './simulated-returns.js';

export const LEVEL = 0.05;
const RESAMPLES = 499;

export interface Experiment extends ReturnProcess {
  readonly periods: number;
  /** The true Sharpe ratios of one period. The first is the benchmark's. */
  readonly sharpes: readonly number[];
}

/** Says of one simulated history whether a test rejected, or gives a figure to be averaged. */
export type Judge = (series: Float64Array[], seed: number) => boolean | number;

export function averageOver(histories: number, experiment: Experiment, judge: Judge): number {
  const random = new Random('histories', experiment.periods, experiment.sharpes.length);
  let total = 0;
  for (let seed = 0; seed < histories; seed++) {
    total += Number(judge(simulateReturns(random, experiment.periods, experiment.sharpes, experiment), seed));
  }
  return total / histories;
}

/** Three standard errors of a rate of 5% measured on so many histories. */
export const samplingMargin = (histories: number): number => 3 * Math.sqrt((LEVEL * (1 - LEVEL)) / histories);

function designOf(series: Float64Array[], seed: number) {
  const samples = series.map(sampleOf);
  const resamplings = drawResamplings(series[0].length, RESAMPLES, seed);
  return { samples, resamplings, isRunSlow: hasSlowDependence(samples), significance: LEVEL };
}

function testsOf(series: Float64Array[], seed: number): (SharpeTest | null)[] {
  const design = designOf(series, seed);
  const [benchmark, ...rivals] = design.samples;
  return rivals.map((rival) => testSharpeDifference(rival, benchmark, design));
}

const significant = (p: number | null | undefined): boolean => (p ?? 1) <= LEVEL;

export const anyUnadjusted: Judge = (series, seed) => testsOf(series, seed).some((test) => significant(test?.pValue));

export const anyAfterHolm: Judge = (series, seed) =>
  holm(testsOf(series, seed).map((test) => test?.pValueInRun ?? null)).some(significant);

/** The same, had slow dependence not been looked for. */
export const anyOnUsualBlocks: Judge = (series, seed) => {
  const design = designOf(series, seed);
  const [benchmark, ...rivals] = design.samples;
  return holm(rivals.map((rival) => testOnBlocks(rival, benchmark, 'usual', design)?.pValue ?? null)).some(significant);
};

/** Whether any test would use the long blocks. */
export const anySlow: Judge = (series) => {
  const [benchmark, ...rivals] = series.map(sampleOf);
  return hasSlowDependence([benchmark, ...rivals]) || rivals.some((rival) => hasSlowDependence([rival, benchmark]));
};

/** The textbook test, for independent normal returns: Jobson and Korkie (1981), corrected by Memmel (2003). */
export function jobsonKorkie(series: Float64Array[]): number {
  const [a, b] = series.map(sampleOf);
  const periods = a.scores.length;
  const rho = dot(a.scores, b.scores) / periods;
  const variance = 2 - 2 * rho + (a.sharpe ** 2 + b.sharpe ** 2) / 2 - a.sharpe * b.sharpe * rho ** 2;
  return 2 * normalCdf(-Math.abs(a.sharpe - b.sharpe) / Math.sqrt(variance / periods));
}

export const anyEliminated: Judge = (series, seed) => {
  const { samples, resamplings, isRunSlow } = designOf(series, seed);
  return eliminateInferior(samples, isRunSlow ? resamplings.long : resamplings.usual, LEVEL).length > 0;
};

/** Whether the best series seems to have a Sharpe ratio above zero. Of one series, this is the probabilistic ratio. */
export const bestSeemsSkilled: Judge = (series) => {
  const moments = series.map(momentsOf);
  const sharpes = moments.map(({ mean, stdev }) => mean / stdev);
  const hurdle = luckHurdle(sharpes, { all: series.length, unseen: 0 }, series[0].length);
  return (probabilisticSharpe(moments[sharpes.indexOf(Math.max(...sharpes))], hurdle) ?? 0) >= 1 - LEVEL;
};

export const overfitting: Judge = (series) => crossValidate(series, 52)?.probability ?? NaN;

/** How often each VaR test rejects breaches that come at one rate after a calm period and at another after a breach. */
export function varRejections(histories: number, periods: number, afterCalm: number, afterBreach: number) {
  const random = new Random('breaches', periods);
  const rates = { kupiec: 0, independence: 0, conditionalCoverage: 0 };
  for (let history = 0; history < histories; history++) {
    const breached = new Uint8Array(periods);
    for (let t = 0; t < periods; t++)
      breached[t] = Number(random.uniform() < (breached[t - 1] ? afterBreach : afterCalm));
    const backtest = backtestVar(breached);
    for (const test of ['kupiec', 'independence', 'conditionalCoverage'] as const) {
      if (significant(backtest[test]?.pValue)) rates[test] += 1 / histories;
    }
  }
  return rates;
}
