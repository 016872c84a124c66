import type { Rebalance, Track } from '../backtest/index.js';
import { dot, sumOfSizes } from '../math/index.js';
import { returnsOf } from './series.js';

/** A track as columns, one row for each period that it lived, so that any span of it is cheap to measure. */
export interface TrackColumns {
  readonly track: Track;
  readonly net: Float64Array;
  readonly gross: Float64Array;
  /** The return had trading been free; fees for holding are still paid. */
  readonly freelyTraded: Float64Array;
  /** How far that return falls for each unit of a proportional trading cost. */
  readonly costExposure: Float64Array;
  /** The rebalance that was traded at the start of each period, if any. */
  readonly traded: readonly (Rebalance | undefined)[];
  /** The effective number of holdings of that rebalance; 0 where there is none, or it holds only cash. */
  readonly holdings: Float64Array;
}

/** `placeOfDate` gives each date's index. */
export function columnsOfTrack(track: Track, placeOfDate: ReadonlyMap<string, number>): TrackColumns {
  const { periods } = track;
  const net = returnsOf(track);
  const freelyTraded = new Float64Array(net);
  const costExposure = new Float64Array(periods.length);
  for (let k = 0; k < periods.length; k++) {
    const { traded, flow, tradingCost } = periods[k];
    const before = openingWealth(track, k) + flow;
    if (before <= tradingCost) continue;
    if (tradingCost > 0) freelyTraded[k] = ((1 + net[k]) * before) / (before - tradingCost) - 1;
    costExposure[k] = ((1 + freelyTraded[k]) * traded) / (before - tradingCost);
  }

  const traded = new Array<Rebalance | undefined>(periods.length).fill(undefined);
  const holdings = new Float64Array(periods.length);
  for (const rebalance of track.rebalances) {
    const k = rebalance.tradedOn === null ? undefined : placeOfDate.get(rebalance.tradedOn);
    if (k === undefined || k >= periods.length) continue;
    traded[k] = rebalance;
    holdings[k] = effectiveHoldings(rebalance.tradedWeights ?? rebalance.weights);
  }
  return { track, net, gross: returnsOf(track, 'grossReturn'), freelyTraded, costExposure, traded, holdings };
}

/** The value at the start of period k, before its deposit or withdrawal. */
export const openingWealth = (track: Track, k: number): number =>
  k === 0 ? track.initialWealth : track.periods[k - 1].wealth;

/** (Σ|w|)² / Σw²: the inverse Herfindahl index of the positions' sizes. */
function effectiveHoldings(weights: Float64Array): number {
  const squares = dot(weights, weights);
  return squares > 0 ? sumOfSizes(weights) ** 2 / squares : 0;
}
