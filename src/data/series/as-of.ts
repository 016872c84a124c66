// The one rule for named series: a decision sees the rows that are known on its date, and never a later one.
import { dateOfDay, dayNumber } from '../calendar/calendar.js';
import type { NamedSeries, SeriesByName } from '../market/market.js';
import { nameKey } from '../source/names.js';

/** One of the study's `series`, as it is known on the date of a decision. */
export interface KnownSeries {
  /** A column's latest value. NaN where it has none yet, or that is older than `maxAge`. */
  latest(column: string): number;
  /** A column's values so far, oldest first: dated without the delay, with no empty cells, and whatever their age. */
  history(column: string): { dates: string[]; values: number[] };
  /** The latest row as a whole, without its empty cells. Undefined before the first. */
  latestRow(): { date: string; values: Record<string, number>; isTooOld: boolean } | undefined;
}

export type KnownSeriesByName = Readonly<Record<string, KnownSeries>>;

/** What is worked out once for a series. */
class Lookup {
  readonly #positions: Map<string, number | undefined>;
  readonly #filledRows: Int32Array;
  #dates?: readonly string[];

  constructor(private readonly series: NamedSeries) {
    const { columns, values } = series;
    const n = columns.length;
    this.#positions = new Map(columns.map((name, j) => [nameKey(name), j]));
    const filled = (this.#filledRows = new Int32Array(values.length));
    for (let at = 0; at < values.length; at++)
      filled[at] = Number.isNaN(values[at]) ? (at < n ? -1 : filled[at - n]) : Math.floor(at / n);
  }

  get dates(): readonly string[] {
    return (this.#dates ??= Array.from(this.series.days, dateOfDay));
  }

  /** Letter case does not matter, as with the data's own names. */
  position(column: string): number | undefined {
    if (!this.#positions.has(column)) this.#positions.set(column, this.#positions.get(nameKey(column)));
    return this.#positions.get(column);
  }

  /** The last row up to `row` in which a column has a value, or −1. */
  filledRow(row: number, column: number): number {
    return row < 0 ? -1 : this.#filledRows[row * this.series.columns.length + column];
  }
}

const lookups = new WeakMap<NamedSeries, Lookup>();

function lookupOf(series: NamedSeries): Lookup {
  if (!lookups.has(series)) lookups.set(series, new Lookup(series));
  return lookups.get(series) as Lookup;
}

function lastRowBy(days: Float64Array, day: number): number {
  let [low, high] = [0, days.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (days[middle] <= day) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A row dated d is known on d + delay, and after. */
const lastKnownRow = ({ days, endDays = days, delay }: NamedSeries, date: string): number =>
  lastRowBy(endDays, dayNumber(date) - delay);

export function knownOn(series: NamedSeries, date: string): KnownSeries {
  const { columns, days, values, maxAge = Infinity } = series;
  const n = columns.length;
  const last = lastKnownRow(series, date);
  const oldest = dayNumber(date) - maxAge;
  const lookup = lookupOf(series);
  return {
    latest(column) {
      const j = lookup.position(column);
      if (j === undefined) return NaN;
      const row = lookup.filledRow(last, j);
      return row >= 0 && days[row] >= oldest ? values[row * n + j] : NaN;
    },
    history(column) {
      const j = lookup.position(column);
      const known: ReturnType<KnownSeries['history']> = { dates: [], values: [] };
      for (let row = 0; j !== undefined && row <= last; row++) {
        if (Number.isNaN(values[row * n + j])) continue;
        known.dates.push(lookup.dates[row]);
        known.values.push(values[row * n + j]);
      }
      return known;
    },
    latestRow() {
      if (last < 0) return undefined;
      const cells = columns.map((name, j) => [name, values[last * n + j]] as const);
      const filled = Object.fromEntries(cells.filter(([, value]) => !Number.isNaN(value)));
      return { date: lookup.dates[last], values: filled, isTooOld: days[last] < oldest };
    },
  };
}

export const allKnownOn = (series: SeriesByName = {}, date: string): KnownSeriesByName =>
  Object.freeze(Object.fromEntries(Object.entries(series).map(([name, one]) => [name, knownOn(one, date)])));

/**
 * For each column of a series of returns, its return from each of `bounds` to the next: NaN unless all of that is known
 * on `date`. The first bound may be empty, for the start of the data.
 */
export function returnsBetween(series: NamedSeries, date: string, bounds: readonly string[]): Float64Array[] {
  const { columns, days, values } = series;
  const last = lastKnownRow(series, date);
  const rows = bounds.map((bound) => (bound ? lastRowBy(days, dayNumber(bound)) : -1));
  return columns.map((_, j) =>
    Float64Array.from(rows.slice(1), (end, t) => {
      let total = end > last || end === rows[t] ? NaN : values[end * columns.length + j];
      for (let row = rows[t] + 1; row < end; row++) total = (1 + total) * (1 + values[row * columns.length + j]) - 1;
      return total;
    }),
  );
}
