import { momentsOf } from '../math/index.js';
import { annualRatio, covarianceBetween, defined, NEGLIGIBLE_SHARPE, subtract } from './arithmetic.js';
import { bisect } from './bisect.js';
import type { RelativeMetrics } from './catalogue.js';
import type { TrackColumns } from './track-columns.js';

/** Beyond 10% a trade, the trades that were made say little about what would have been made. */
const MAX_COST_BPS = 1000;

/** Of the periods from `start` on, one for each of `riskFree`, all of which both accounts lived. */
export function relativeMetrics(
  account: TrackColumns,
  benchmark: TrackColumns,
  start: number,
  riskFree: Float64Array,
  periodsPerYear: number,
): RelativeMetrics {
  const inSpan = (column: Float64Array) => column.subarray(start, start + riskFree.length);
  const excess = subtract(inSpan(account.net), riskFree);
  const benchmarkExcess = subtract(inSpan(benchmark.net), riskFree);
  const market = momentsOf(benchmarkExcess);
  const active = momentsOf(subtract(excess, benchmarkExcess));
  const beta =
    account === benchmark && market.stdev > 0 ? 1 : covarianceBetween(excess, benchmarkExcess) / market.stdev ** 2;

  const curveOf = ({ freelyTraded, costExposure }: TrackColumns) =>
    sharpeByCost(subtract(inSpan(freelyTraded), riskFree), inSpan(costExposure));
  return {
    alpha: defined((active.mean + (1 - beta) * market.mean) * periodsPerYear),
    beta: defined(beta),
    trackingError: defined(active.stdev * Math.sqrt(periodsPerYear)),
    informationRatio: annualRatio(active, periodsPerYear),
    breakEvenCostBps: account.track.rebalances.length > 0 ? breakEvenCost(curveOf(account), curveOf(benchmark)) : null,
  };
}

type SharpeByCost = (bps: number) => number;

/** At a cost rate c the excess returns are excess − c·exposure, so five moments give their Sharpe ratio at any c. */
function sharpeByCost(excess: Float64Array, exposure: Float64Array): SharpeByCost {
  const free = momentsOf(excess);
  const cost = momentsOf(exposure);
  const covariance = covarianceBetween(excess, exposure);
  if (!(free.stdev > 0)) return () => NaN;
  return (bps) => {
    const rate = bps / 10_000;
    const variance = free.stdev ** 2 - 2 * rate * covariance + (rate * cost.stdev) ** 2;
    return (free.mean - rate * cost.mean) / Math.sqrt(variance);
  };
}

function breakEvenCost(strategy: SharpeByCost, benchmark: SharpeByCost): number | null {
  if (!(strategy(0) - benchmark(0) > NEGLIGIBLE_SHARPE)) return null;
  const leads = (bps: number) => strategy(bps) > benchmark(bps);
  // From below, since a far higher cost can restore a lead by making the benchmark's losses steadier.
  for (let bps = MAX_COST_BPS / 1024; bps <= MAX_COST_BPS; bps *= 2) {
    if (!leads(bps)) return bisect(leads, 0, bps);
  }
  return null;
}
