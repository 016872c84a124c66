import { LRUCache } from 'lru-cache';
import { dayNumber, type History, type NamedSeries } from '../data/index.js';
import { Random } from '../math/index.js';

/** How to make another history from the study's own. It is small, so that it can travel in place of the data. */
export interface Universe {
  /** The assets that may be chosen. The others stay in the market, so that the study may still name them. */
  readonly columns: readonly number[];
  /** The rows from the first of the first window to the last. */
  readonly fromRow: number;
  readonly toRow: number;
  /**
   * A circular block bootstrap of those rows (Politis and Romano, 1992). Whole rows move, with those of any series of
   * returns, and dates stay. So does the first row if it `staysFirst`: without a window, its returns are never used.
   */
  readonly bootstrap?: { readonly blockLength: number; readonly seed: string; readonly staysFirst?: boolean };
}

const made = new WeakMap<History, LRUCache<string, History>>();

export function historyOf(universe: Universe, base: History): History {
  const known = made.get(base) ?? new LRUCache<string, History>({ max: 4 });
  const key = JSON.stringify(universe);
  const history = known.get(key) ?? derive(universe, base);
  made.set(base, known.set(key, history));
  return history;
}

function derive(universe: Universe, base: History): History {
  const { market, riskFree } = base;
  const { columns, fromRow, toRow } = universe;
  const rows = rowsOf(universe);
  const n = market.assets.length;
  const returns = new Float64Array(rows.length * n);
  const membership = new Uint8Array(rows.length * n);
  rows.forEach((row, t) => {
    returns.set(market.returns.subarray(row * n, (row + 1) * n), t * n);
    for (const j of columns) membership[t * n + j] = market.membership?.[(fromRow + t) * n + j] ?? 1;
  });
  const dates = market.dates.slice(fromRow, toRow + 1);
  // The risk-free rate keeps to the calendar, and cash with it.
  const [earned, known] = [riskFree.earned, riskFree.known].map((rates) => rates.slice(fromRow, toRow + 1));
  const { cashColumn } = base;
  if (cashColumn !== undefined) earned.forEach((rate, t) => (returns[t * n + cashColumn] = rate || 0));
  const origin = market.dates[fromRow - 1] ?? market.origin;
  const priced = market.priced?.slice(fromRow * n, (toRow + 1) * n);
  const move = (one: NamedSeries) => (universe.bootstrap && one.kind === 'returns' ? withRows(one, rows, dates) : one);
  const series = base.series && Object.fromEntries(Object.entries(base.series).map(([name, one]) => [name, move(one)]));
  return {
    market: { ...market, dates, origin, returns, membership, priced },
    riskFree: { earned, known },
    cashColumn,
    series,
    benchmark: base.benchmark && move(base.benchmark),
  };
}

function withRows(series: NamedSeries, rows: readonly number[], dates: readonly string[]): NamedSeries {
  const n = series.columns.length;
  const values = new Float64Array(rows.length * n);
  rows.forEach((row, t) => values.set(series.values.subarray(row * n, (row + 1) * n), t * n));
  const { days, endDays } = series;
  const ends = endDays && Float64Array.from(rows, (row, t) => dayNumber(dates[t]) + endDays[row] - days[row]).sort();
  return { ...series, days: Float64Array.from(dates, dayNumber), endDays: ends, values };
}

function rowsOf({ fromRow, toRow, bootstrap }: Universe): number[] {
  if (!bootstrap) return Array.from({ length: toRow - fromRow + 1 }, (_, t) => fromRow + t);
  const staying = bootstrap.staysFirst ? [fromRow] : [];
  const first = fromRow + staying.length;
  const count = toRow - first + 1;
  const random = new Random(bootstrap.seed);
  let start = 0;
  const drawn = Array.from({ length: count }, (_, t) => {
    const offset = t % bootstrap.blockLength;
    if (offset === 0) start = random.integer(count);
    return first + ((start + offset) % count);
  });
  return [...staying, ...drawn];
}
