import type { Vector } from '../math/index.js';
import { defined } from './arithmetic.js';
import { bisect } from './bisect.js';
import { NO_ACCOUNT_METRICS, type AccountMetrics } from './catalogue.js';
import { growthMetrics } from './return-metrics.js';
import { openingWealth, type TrackColumns } from './track-columns.js';

/** Of the periods from `start` up to but without `end`, all of which the account lived. */
export function accountMetrics(
  account: TrackColumns,
  start: number,
  end: number,
  periodsPerYear: number,
): AccountMetrics {
  const { track } = account;
  const { periods } = track;
  const flows = periods.flow.subarray(start, end);
  const { cagr } = growthMetrics(account.net.subarray(start, end), periodsPerYear);
  const { cagr: grossCagr } = growthMetrics(account.gross.subarray(start, end), periodsPerYear);
  const moneyWeightedReturn = flows.some((flow) => flow !== 0)
    ? defined(internalGrowth(openingWealth(track, start), flows, periods.wealth[end - 1]) ** periodsPerYear - 1)
    : cagr;
  // A series from elsewhere has traded and paid too, but nobody knows how much.
  if (track.rebalances.length === 0) return { ...NO_ACCOUNT_METRICS, moneyWeightedReturn };

  let turnover = 0;
  let rebalances = 0;
  let holdings = 0;
  let invested = 0;
  let costsPaid = 0;
  for (let k = start; k < end; k++) {
    costsPaid += periods.tradingCost[k] + periods.holdingCost[k];
    const traded = account.traded[k];
    if (traded < 0) continue;
    const [replaced, held] = [track.rebalances.turnover[traded], track.rebalances.holdings[traded]];
    turnover += replaced || 0;
    rebalances += Number.isNaN(replaced) ? 0 : 1;
    holdings += held;
    invested += held > 0 ? 1 : 0;
  }
  return {
    moneyWeightedReturn,
    turnover: defined(turnover / Math.max(1, rebalances)),
    annualTurnover: defined((turnover * periodsPerYear) / flows.length),
    costsPaid: defined(costsPaid),
    costDrag: cagr === null || grossCagr === null ? null : grossCagr - cagr,
    effectiveHoldings: defined(holdings / invested),
  };
}

/** The growth a period at which the opening wealth and every flow would have come to the closing wealth. */
function internalGrowth(opening: number, flows: Vector, last: number): number {
  const closing = Math.max(0, last);
  const fallsShort = (growth: number) => {
    let value = opening;
    for (let k = 0; k < flows.length; k++) value = (value + flows[k]) * growth;
    return value <= closing;
  };
  let enough = 2;
  while (fallsShort(enough) && enough < 1e6) enough *= 2;
  if (fallsShort(enough)) return NaN;
  // At a growth of 0 everything comes to nothing, so the search has a floor even after ruin.
  return bisect(fallsShort, 0, enough);
}
