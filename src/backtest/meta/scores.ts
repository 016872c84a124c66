import { NEGLIGIBLE_STDEV, type Vector } from '../../math/index.js';
import type { TunedParams } from './meta-strategy.js';

/** The score of periods `from` to `to − 1`: higher is better, and NaN is none. It ranks as the metric of its name does. */
type Scorer = (from: number, to: number) => number;

/** On running sums, so that scoring many candidates on each date is quick. A sum up to a date knows no later one. */
export function scorerOf(score: TunedParams['score'], netReturns: Vector, riskFree: ArrayLike<number>): Scorer {
  const averages = (valueOf: (net: number, excess: number) => number): Scorer => {
    const sums = new Float64Array(netReturns.length + 1);
    netReturns.forEach((netReturn, k) => (sums[k + 1] = sums[k] + valueOf(netReturn, netReturn - riskFree[k])));
    return (from, to) => (sums[to] - sums[from]) / (to - from);
  };
  if (score === 'cagr') return averages((net) => Math.log1p(net));

  const pick = (net: number, excess: number) => (score === 'volatility' ? net : excess);
  const mean = averages(pick);
  const meanSquare = averages((net, excess) => (score === 'sortino' ? Math.min(0, excess) : pick(net, excess)) ** 2);
  if (score === 'sortino') return (from, to) => sortino(mean(from, to), Math.sqrt(meanSquare(from, to)));
  const spread: Scorer = (from, to) => Math.sqrt(Math.max(0, meanSquare(from, to) - mean(from, to) ** 2));
  if (score === 'volatility') return (from, to) => -spread(from, to);
  return (from, to) => (spread(from, to) > NEGLIGIBLE_STDEV ? mean(from, to) / spread(from, to) : NaN);
}

/** What cash earns above the risk-free rate is rounding, and a ratio of two such errors could be any score. */
function sortino(mean: number, downside: number): number {
  if (downside > NEGLIGIBLE_STDEV) return mean / downside;
  return mean > NEGLIGIBLE_STDEV ? Infinity : NaN;
}
