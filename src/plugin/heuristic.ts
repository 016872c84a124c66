import type { Context } from '../backtest/index.js';
import { AllocationError } from '../common/index.js';
import { positiveVolatilities, type Window } from '../estimate/index.js';
import { sum } from '../math/index.js';
import { nearestAllowed, type Solution } from '../optimize/index.js';

/** What `byRiskRule` hands to a rule: the assets that may be bought, their covariance, and their σᵢ, all above 0. */
export interface Risks extends Pick<Window, 'assets' | 'covariance'> {
  readonly volatilities: Readonly<Float64Array>;
}

/** Weights in proportion to `scores`, summing to one. A negative total would turn every sign round, so it fails. */
export function proportionalTo(scores: ArrayLike<number>): Float64Array {
  const total = sum(scores);
  if (!(total > 0 && total < Infinity)) {
    throw new AllocationError(
      'BAD_SCORES',
      `The scores sum to ${total}, but weights in proportion need a sum above 0.`,
    );
  }
  return new Float64Array(scores).map((score) => score / total);
}

/** Some assets, by position, weighted by 1/σᵢ²: their weights, in that order, and the variance of the whole. */
export function inverseVariancePortfolio(
  { covariance, volatilities: sigma }: Pick<Risks, 'covariance' | 'volatilities'>,
  members: readonly number[],
): { weights: Float64Array; variance: number } {
  const n = sigma.length;
  const x = proportionalTo(members.map((i) => 1 / sigma[i] ** 2));
  let variance = 0;
  members.forEach((i, a) => members.forEach((j, b) => (variance += x[a] * covariance[i * n + j] * x[b])));
  // Rules divide by it, and two portfolios that are both perfectly hedged then share alike.
  return { weights: x, variance: Math.max(variance, 1e-100) };
}

/** Applies a rule to the assets whose upper bound is above 0, and then keeps to the limits as `nearestAllowed` does. */
export function byRiskRule(
  context: Pick<Context, 'window' | 'limits' | 'optimize'>,
  rule: (risks: Risks) => ArrayLike<number>,
): Float64Array | Solution {
  const { window, limits } = context;
  const n = window.assets.length;
  const columns = [...window.assets.keys()].filter((j) => limits.upper[j] > 0);
  const m = columns.length;
  const weights = new Float64Array(n);
  if (m > 0) {
    const entry = (k: number) => window.covariance[columns[Math.floor(k / m)] * n + columns[k % m]];
    const covariance = m === n ? window.covariance : new Float64Array(m * m).map((_, k) => entry(k));
    const buyable = { assets: columns.map((j) => window.assets[j]), covariance };
    const chosen = rule({ ...buyable, volatilities: positiveVolatilities(buyable) });
    columns.forEach((j, k) => (weights[j] = chosen[k]));
  }
  return nearestAllowed(context, weights);
}
