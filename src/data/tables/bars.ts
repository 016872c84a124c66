// Finds an instrument's open, high, low and close by their numbers, whatever their headers say.
import { correlation, median, sum } from '../../math/index.js';
import { dateRecogniser, parseDate } from '../cells/date-formats.js';
import { readNumberColumns } from '../cells/number-columns.js';
import { isField } from '../source/fields.js';
import type { NamedColumn } from './header.js';
import type { RawTable } from './raw-table.js';

const [FEWEST_ROWS, SAMPLE_ROWS, MOST_COLUMNS] = [6, 250, 16];
/** A random walk's range is about twice its move. Between different assets the gap is many moves wide. */
const WIDEST_RANGE = 8;
/** Vendors' bars have a few flaws. */
const SOUND_SHARE = 0.95;

type Sample = NamedColumn & { readonly values: Float64Array };

export interface BarColumns {
  /** The open, high, low and close, in the table's order. */
  readonly columns: readonly NamedColumn[];
  /** Undefined where the open and the close cannot be told apart. */
  readonly close?: NamedColumn;
  readonly adjusted?: NamedColumn;
}

const shareOf = (rows: readonly number[], holds: (t: number) => boolean) => rows.filter(holds).length / rows.length;

/** The distance from each of `later` to the row before in `earlier`. */
const steps = (rows: readonly number[], earlier: Sample, later = earlier) =>
  rows.slice(1).map((t, i) => Math.abs(Math.log(later.values[t] / earlier.values[rows[i]])));

/** The one of the two that the other follows in the next row, as an open follows a close. A few rows may show that by chance. */
function followedOf(rows: readonly number[], a: Sample, b: Sample): Sample | undefined {
  const [aFollows, bFollows] = [sum(steps(rows, b, a)), sum(steps(rows, a, b))];
  const lead = rows.length < 30 ? 0.3 : 0.6;
  return bFollows < lead * aFollows ? a : aFollows < lead * bFollows ? b : undefined;
}

/**
 * Four assets may keep one order for a while. But in bars all four move together, the middle two keep changing places,
 * and the range does not wander as the gap between two assets does.
 */
function moveAsBars(rows: readonly number[], [high, low, a, b]: readonly Sample[], ranges: readonly number[]): boolean {
  const signs = rows.map((t) => Math.sign(a.values[t] - b.values[t])).filter(Boolean);
  const crossings = signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
  const moves = (...pair: Sample[]) =>
    rows.slice(1).map((t, i) => sum(pair.map(({ values }) => values[t] - values[rows[i]])));
  return (
    crossings >= Math.max(3, 0.25 * rows.length) &&
    correlation(moves(high, low), moves(a, b)) > 0.7 &&
    correlation(ranges.slice(1), ranges.slice(0, -1)) < Math.min(0.85, 1 - 8 / rows.length)
  );
}

/** The adjusted close is the close times a factor that seldom changes. */
function adjusts(rows: readonly number[], close: Sample, { values }: Sample): boolean {
  const factors = rows.map((t) => values[t] / close.values[t]);
  const isSteady =
    shareOf([...factors.keys()].slice(1), (i) => Math.abs(factors[i] / factors[i - 1] - 1) < 1e-3) >= 0.8;
  return isSteady && factors.every((factor) => factor > 1e-3 && factor < 100);
}

function barsOf(
  four: readonly Sample[],
  others: readonly Sample[],
  inOrder: readonly number[],
): BarColumns | undefined {
  const rows = inOrder.filter((t) => four.every(({ values }) => values[t] > 0 && values[t] < Infinity));
  if (rows.length < FEWEST_ROWS) return undefined;
  const bounds = (sign: number) => (edge: Sample) =>
    shareOf(rows, (t) => four.every(({ values }) => sign * (edge.values[t] - values[t]) >= 0)) >= SOUND_SHARE;
  const [high, low] = [four.find(bounds(1)), four.find(bounds(-1))];
  if (!high || !low || high === low) return undefined;
  const [a, b] = four.filter((column) => column !== high && column !== low);
  const ranges = rows.map((t) => Math.log(high.values[t] / low.values[t]));
  if (!(median(ranges) > 0 && median(ranges) < WIDEST_RANGE * median(steps(rows, b)))) return undefined;

  const isVolume = (column: Sample) => median(steps(rows, column)) > Math.max(0.1, 4 * median(steps(rows, b)));
  const isHeaded = ({ name }: Sample) =>
    /^([OHLC]|Column \d+)$/i.test(name) || (isField(name) && name !== name.toUpperCase());
  const followed = followedOf(rows, a, b);
  const isShown = followed || others.some(isVolume) || four.filter(isHeaded).length > 1;
  if (!isShown && !moveAsBars(rows, [high, low, a, b], ranges)) return undefined;
  // Where the numbers do not tell the close from the open, the usual order does.
  const close = followed ?? (a === four[0] && b === four[3] ? b : undefined);
  return { columns: four, close, adjusted: close && others.find((other) => adjusts(rows, close, other)) };
}

/** Each four neighbours among the `columns` that are bars. `own` has the positions of one asset's rows. */
export function findBars(table: RawTable, columns: readonly NamedColumn[], own?: readonly number[]): BarColumns[] {
  if (columns.length < 4 || columns.length > MOST_COLUMNS) return [];
  const { grid, dated, options } = table;
  const rows = (own?.slice(-SAMPLE_ROWS).map((i) => dated.rows[i]) ?? dated.rows).slice(-SAMPLE_ROWS);
  const samples = readNumberColumns(grid, rows, columns, options.decimal);
  const cells = rows.map((row) => grid.cell(row, dated.dateColumn));
  const formats = new Set(cells.map(dateRecogniser(options.dateFormat)));
  const format = [...formats].find((one) => one && cells.every((cell) => parseDate(cell, one)));
  const [first = '', last = ''] = [cells[0], cells[cells.length - 1]].map(
    (cell) => format && `${parseDate(cell, format)} ${cell}`,
  );
  const inOrder = first > last ? [...rows.keys()].reverse() : [...rows.keys()];
  const found: BarColumns[] = [];
  for (let j = 0; j + 4 <= samples.length; j++) {
    const bars = barsOf(samples.slice(j, j + 4), samples.toSpliced(j, 4), inOrder);
    if (!bars) continue;
    found.push(bars);
    j += 3;
  }
  return found;
}
