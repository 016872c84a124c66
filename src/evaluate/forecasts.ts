import type { Expectation } from '../backtest/index.js';
import { momentsOf, NEGLIGIBLE_STDEV, tailLosses } from '../math/index.js';
import { defined } from './arithmetic.js';
import type { ForecastCheck } from './evaluation.js';
import type { TrackColumns } from './track-columns.js';
import { backtestVar } from './var-backtest.js';

/** From the first trade on, each period is held to the forecast of the latest decision that was traded. */
export function checkForecasts({ track, traded, gross }: TrackColumns): ForecastCheck | null {
  const { expected } = track.rebalances;
  /** Positions among the rebalances. */
  const promises: number[] = [];
  for (let k = 0, inForce = -1; k < traded.length; k++) {
    if (traded[k] >= 0 && !Number.isNaN(expected.mean[traded[k]])) inForce = traded[k];
    if (inForce >= 0) promises.push(inForce);
  }
  if (promises.length === 0) return null;

  const returns = gross.subarray(gross.length - promises.length);
  const average = (key: keyof Expectation) => {
    const values = expected[key];
    return defined(promises.reduce((total, k) => total + values[k], 0) / promises.length);
  };
  const { mean, stdev } = momentsOf(returns);
  const { valueAtRisk, cvar } = tailLosses(returns, 0.95);
  // The margin keeps a riskless holding, whose every loss equals its VaR, from breaching it by rounding.
  const breached = promises.map((k, t) => (-returns[t] > expected.var95[k] + NEGLIGIBLE_STDEV ? 1 : 0));
  return {
    promised: { mean: average('mean'), stdev: average('stdev'), var95: average('var95'), cvar95: average('cvar95') },
    delivered: { mean: defined(mean), stdev: defined(stdev), var95: defined(valueAtRisk), cvar95: defined(cvar) },
    varBacktest: backtestVar(breached),
  };
}
