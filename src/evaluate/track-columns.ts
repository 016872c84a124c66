import type { Track } from '../backtest/index.js';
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
  /** The position of the rebalance that was traded at the start of each period, or −1. */
  readonly traded: Int32Array;
}

export function columnsOfTrack(track: Track): TrackColumns {
  const { periods, rebalances } = track;
  const net = returnsOf(track);
  const freelyTraded = new Float64Array(net);
  const costExposure = new Float64Array(periods.length);
  for (let k = 0; k < periods.length; k++) {
    const tradingCost = periods.tradingCost[k];
    const before = openingWealth(track, k) + periods.flow[k];
    if (before <= tradingCost) continue;
    if (tradingCost > 0) freelyTraded[k] = ((1 + net[k]) * before) / (before - tradingCost) - 1;
    costExposure[k] = ((1 + freelyTraded[k]) * periods.traded[k]) / (before - tradingCost);
  }

  const traded = new Int32Array(periods.length).fill(-1);
  const { tradeStep } = rebalances;
  for (let k = 0; k < tradeStep.length; k++) if (tradeStep[k] < periods.length) traded[tradeStep[k]] = k;
  return { track, net, gross: returnsOf(track, 'grossReturn'), freelyTraded, costExposure, traded };
}

/** The value at the start of period k, before its deposit or withdrawal. */
export const openingWealth = (track: Track, k: number): number =>
  k === 0 ? track.initialWealth : track.periods.wealth[k - 1];
