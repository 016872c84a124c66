import { portfolioReturns, type Window } from '../estimate/index.js';
import { dot, momentsOf, quantileOfSorted } from '../math/index.js';
import { stdev, valueOf } from '../terms/index.js';

/** A smaller weight is not counted as a holding. */
const LEAST_HOLDING = 1e-5;

/** The distribution of some returns, for one period. */
export interface ReturnSummary {
  readonly mean: number;
  readonly median: number;
  readonly stdev: number;
  /** m₃ / m₂^1.5. Null where the returns are constant. */
  readonly skewness: number | null;
  /** m₄ / m₂² − 3. Null where the returns are constant. */
  readonly excessKurtosis: number | null;
  readonly min: number;
  readonly max: number;
}

/** One point of a frontier. */
export interface Portfolio {
  /** In the order of the window's assets. */
  readonly weights: readonly number[];
  /** How many weights are not zero. */
  readonly holdings: number;
  /** μᵀx and σ(x), by the window's estimator. */
  readonly mean: number;
  readonly stdev: number;
  /** What the weights earned in the window. */
  readonly inSample: ReturnSummary;
  /** What they earned afterwards, restored in each period at no cost. Null without two later periods. */
  readonly outOfSample: ReturnSummary | null;
}

export const countHoldings = (weights: readonly number[]): number =>
  weights.filter((weight) => Math.abs(weight) >= LEAST_HOLDING).length;

/** `later` holds the rows after the window, with no gaps. */
export function describePortfolio(
  window: Window,
  weights: readonly number[],
  later: Float64Array = new Float64Array(),
): Portfolio {
  const afterwards = portfolioReturns({ assets: window.assets, returns: later }, weights);
  return {
    weights,
    holdings: countHoldings(weights),
    mean: dot(window.mean, weights),
    stdev: valueOf(stdev(window), weights),
    inSample: summarise(portfolioReturns(window, weights)),
    outOfSample: afterwards.length < 2 ? null : summarise(afterwards),
  };
}

function summarise(returns: Float64Array): ReturnSummary {
  const { mean, stdev, skewness, kurtosis } = momentsOf(returns);
  const sorted = returns.toSorted();
  return {
    mean,
    median: quantileOfSorted(sorted, 0.5),
    stdev,
    skewness: stdev > 0 ? skewness : null,
    excessKurtosis: stdev > 0 ? kurtosis - 3 : null,
    min: sorted[0],
    max: sorted[sorted.length - 1],
  };
}
