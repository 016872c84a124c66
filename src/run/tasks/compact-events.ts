import type { WalkEvent } from '../../backtest/index.js';
import { rowsOfZeros } from '../../math/index.js';

/** The same events with all weights in one buffer and all trades in another, which is quicker to send and smaller to keep. */
export function compactEvents(events: readonly WalkEvent[], assets: number): WalkEvent[] {
  const weights = rowsOfZeros(events.filter(({ type }) => type === 'rebalance').length, assets);
  const trades = rowsOfZeros(events.filter((event) => event.type === 'period' && event.trades).length, assets);
  return events.map((event) => {
    if (event.type === 'rebalance')
      return { ...event, rebalance: { ...event.rebalance, weights: moveInto(weights, event.rebalance.weights) } };
    return event.type === 'period' && event.trades ? { ...event, trades: moveInto(trades, event.trades) } : event;
  });
}

function moveInto(freeRows: Float64Array[], values: Float64Array): Float64Array {
  const row = freeRows.pop() as Float64Array;
  row.set(values);
  return row;
}
