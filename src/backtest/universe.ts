import { LRUCache } from 'lru-cache';
import { dayNumber, type History, type NamedSeries } from '../data/index.js';
import { Random } from '../math/index.js';
import { continuedDates } from './continued-dates.js';
import { drawnRates, indexOf, inflationByRow } from './drawn-rates.js';

/** How to make another history from the study's own. It is small, so that it can travel in place of the data. */
export interface Universe {
  /** The assets that may be chosen. The others stay in the market, so that the study may still name them. */
  readonly columns: readonly number[];
  /** The rows from the first of the first window to the last. A bootstrap draws from them. */
  readonly fromRow: number;
  readonly toRow: number;
  /**
   * A circular block bootstrap of those rows (Politis and Romano, 1992). Whole rows move, with those of any series of
   * returns, and dates stay. So does the first row if it `staysFirst`: without a window, its returns are never used.
   */
  readonly bootstrap?: { readonly blockLength: number; readonly seed: string; readonly staysFirst?: boolean };
  readonly simulation?: Simulation;
}

/** Makes a bootstrap a history of any length, in which interest and inflation are drawn with the returns. */
export interface Simulation {
  /** Its dates are the market's from `fromRow` to this row, which may lie past the market's end. */
  readonly lastRow: number;
  /** The series of the price index, which the drawn one replaces. */
  readonly inflation?: string;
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
  const { columns, fromRow, toRow, simulation } = universe;
  const rows = rowsOf(universe);
  const n = market.assets.length;
  const returns = new Float64Array(rows.length * n);
  const membership = new Uint8Array(rows.length * n);
  const priced = market.priced && new Uint8Array(rows.length * n);
  rows.forEach((row, t) => {
    returns.set(market.returns.subarray(row * n, (row + 1) * n), t * n);
    const dated = Math.min(fromRow + t, toRow) * n;
    for (const j of columns) membership[t * n + j] = market.membership?.[dated + j] ?? 1;
    if (market.priced) priced?.set(market.priced.subarray(dated, dated + n), t * n);
  });
  const dates = continuedDates(market, fromRow + rows.length).slice(fromRow);
  // Outside a simulation the risk-free rate keeps to the calendar. Cash goes with it either way.
  const [earned, known] = [riskFree.earned, riskFree.known].map((rates) =>
    simulation ? drawnRates(rates, rows, fromRow) : rates.slice(fromRow, toRow + 1),
  );
  const { cashColumn } = base;
  if (cashColumn !== undefined) earned.forEach((rate, t) => (returns[t * n + cashColumn] = rate || 0));
  const origin = market.dates[fromRow - 1] ?? market.origin;
  const move = (one: NamedSeries) => (universe.bootstrap && one.kind === 'returns' ? withRows(one, rows, dates) : one);
  const series = base.series && Object.fromEntries(Object.entries(base.series).map(([name, one]) => [name, move(one)]));
  if (series && simulation?.inflation !== undefined) {
    const index = series[simulation.inflation];
    series[simulation.inflation] = indexOf(index, drawnRates(inflationByRow(index, market), rows, fromRow), dates);
  }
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

function rowsOf({ fromRow, toRow, bootstrap, simulation }: Universe): number[] {
  if (!bootstrap) return Array.from({ length: toRow - fromRow + 1 }, (_, t) => fromRow + t);
  const staying = bootstrap.staysFirst ? [fromRow] : [];
  const first = fromRow + staying.length;
  const count = toRow - first + 1;
  const random = new Random(bootstrap.seed);
  let start = 0;
  const drawn = Array.from({ length: (simulation?.lastRow ?? toRow) - first + 1 }, (_, t) => {
    const offset = t % bootstrap.blockLength;
    if (offset === 0) start = random.integer(count);
    return first + ((start + offset) % count);
  });
  return [...staying, ...drawn];
}
