import { momentsOf, NEGLIGIBLE_STDEV, tailLosses } from '../math/index.js';
import { annualRatio, autocorrelationOf, defined, subtract } from './arithmetic.js';
import { NO_RETURN_METRICS, type ReturnMetrics } from './catalogue.js';
import { probabilisticSharpe } from './deflated-sharpe.js';
import { drawdownEpisodes } from './drawdowns.js';

/** What the metrics need beside the returns. */
export interface Conventions {
  readonly periodsPerYear: number;
  readonly riskAversion: number;
}

/**
 * `riskFree` has a value for each period of the span. Returns that were `cutShort` by ruin have no risk-adjusted
 * ratios: the periods up to the end could still give a flattering one.
 */
export function returnMetrics(
  returns: Float64Array,
  riskFree: Float64Array,
  { periodsPerYear, riskAversion }: Conventions,
  cutShort: boolean,
): ReturnMetrics {
  const { count, mean, stdev, skewness, kurtosis } = momentsOf(returns);
  const { totalReturn, cagr } = growthMetrics(returns, periodsPerYear);
  const { valueAtRisk, cvar } = tailLosses(returns, 0.95);
  const drawdown = drawdownMetrics(returns);
  const hasRatios = !cutShort && count >= 2;
  const ratios = hasRatios ? excessMetrics(subtract(returns, riskFree), periodsPerYear) : NO_RETURN_METRICS;
  // The shape of fewer than four returns is set by their number, not by their values.
  const hasShape = count >= 4 && stdev > 0;
  return {
    totalReturn,
    cagr,
    mean: defined(mean),
    stdev: defined(stdev),
    volatility: defined(stdev * Math.sqrt(periodsPerYear)),
    sharpe: ratios.sharpe,
    probabilisticSharpe: ratios.probabilisticSharpe,
    sortino: ratios.sortino,
    calmar: hasRatios && cagr !== null ? defined(cagr / drawdown.maxDrawdown) : null,
    omega: ratios.omega,
    certaintyEquivalent: hasRatios ? defined((mean - (riskAversion / 2) * stdev ** 2) * periodsPerYear) : null,
    skewness: hasShape ? defined(skewness) : null,
    excessKurtosis: hasShape ? defined(kurtosis - 3) : null,
    autocorrelation: hasShape ? defined(autocorrelationOf(returns)) : null,
    var95: defined(valueAtRisk),
    cvar95: defined(cvar),
    ...drawdown,
  };
}

export function growthMetrics(returns: Float64Array, periodsPerYear: number) {
  let growth = 1;
  for (let t = 0; t < returns.length; t++) growth *= 1 + returns[t];
  return { totalReturn: defined(growth - 1), cagr: defined(growth ** (periodsPerYear / returns.length) - 1) };
}

function excessMetrics(excess: Float64Array, periodsPerYear: number) {
  const moments = momentsOf(excess);
  let gains = 0;
  let shortfalls = 0;
  let squaredShortfalls = 0;
  for (let t = 0; t < excess.length; t++) {
    gains += Math.max(0, excess[t]);
    shortfalls -= Math.min(0, excess[t]);
    squaredShortfalls += Math.min(0, excess[t]) ** 2;
  }
  const downsideDeviation = Math.sqrt(squaredShortfalls / excess.length);
  const hasDownside = downsideDeviation >= NEGLIGIBLE_STDEV && moments.stdev > 0;
  return {
    sharpe: annualRatio(moments, periodsPerYear),
    probabilisticSharpe: probabilisticSharpe(moments),
    sortino: hasDownside ? annualRatio({ mean: moments.mean, stdev: downsideDeviation }, periodsPerYear) : null,
    omega: hasDownside ? defined(gains / shortfalls) : null,
  };
}

function drawdownMetrics(returns: Float64Array) {
  const episodes = drawdownEpisodes(returns);
  const deepest = episodes.at(0);
  const lengths = episodes.map(({ peak, recovery }) => (recovery ?? returns.length) - peak);
  return {
    maxDrawdown: deepest?.depth ?? 0,
    maxDrawdownDecline: deepest ? deepest.trough - deepest.peak : null,
    maxDrawdownRecovery: deepest?.recovery ? deepest.recovery - deepest.trough : null,
    longestDrawdown: lengths.reduce((longest, length) => Math.max(longest, length), 0),
  };
}
