import { frequencyKey, periodEnds, type Frequency, type Market } from '../data/index.js';

/** A market's returns as windows count them: row by row, or compounded within the periods of a lower frequency. */
export interface WindowRows {
  /** For each row and asset, the return from the start of the row's period to that row. */
  readonly returns: Float64Array;
  /** For each row and asset, how many periods up to that row have a return, without a break. 0 from a total loss on. */
  readonly unbroken: Int32Array;
  /** For each asset, the row on which it lost 100%, or Infinity. */
  readonly lostOn: Float64Array;
  /** The last row of each period, and the period of each row. */
  readonly ends: readonly number[];
  readonly periodOf: Int32Array;
  /** The periods at the start that no window may use. */
  readonly skipped: number;
}

const made = new WeakMap<Market, Map<Frequency, WindowRows>>();

export function windowRows(market: Market, frequency: Frequency = market.frequency): WindowRows {
  const known = made.get(market) ?? new Map<Frequency, WindowRows>();
  const rows = known.get(frequency) ?? compound(market, frequency);
  made.set(market, known.set(frequency, rows));
  return rows;
}

/** Whether an asset has lost 100% by this row. Whatever the data say later, nothing is left of it to buy. */
export const isWorthless = (market: Market, row: number, column: number): boolean =>
  windowRows(market).lostOn[column] <= row;

/** The first row on which a window of `length` periods is full. Undefined where the market is too short. */
export function firstFullRow(market: Market, length: number, frequency?: Frequency): number | undefined {
  if (length === 0) return 0;
  const { ends, skipped } = windowRows(market, frequency);
  return ends.at(skipped + length - 1);
}

function compound(market: Market, frequency: Frequency): WindowRows {
  const { dates, origin, assets } = market;
  const n = assets.length;
  const isCoarse = frequency !== market.frequency;
  const ends = isCoarse ? periodEnds(dates, frequency) : [...dates.keys()];
  // As in resampling prices, the period in which they begin gives only a starting price.
  const skipped = isCoarse && origin && frequencyKey(origin, frequency) === frequencyKey(dates[0], frequency) ? 1 : 0;
  const returns = isCoarse ? market.returns.slice() : market.returns;
  const unbroken = new Int32Array(returns.length);
  const periodOf = new Int32Array(dates.length);
  const lostOn = new Float64Array(n).fill(Infinity);

  for (let row = 0, period = 0; row < dates.length; row++) {
    if (row > ends[period]) period++;
    periodOf[row] = period;
    const previousEnd = ends[period - 1] ?? -1;
    for (let j = 0, at = row * n; j < n; j++, at++) {
      if (row > previousEnd + 1) returns[at] = (1 + returns[at - n]) * (1 + returns[at]) - 1;
      if (market.returns[at] <= -1) lostOn[j] = Math.min(lostOn[j], row);
      if (period >= skipped && row < lostOn[j] && !Number.isNaN(returns[at]))
        unbroken[at] = 1 + (period > 0 ? unbroken[previousEnd * n + j] : 0);
    }
  }
  return { returns, unbroken, lostOn, ends, periodOf, skipped };
}
