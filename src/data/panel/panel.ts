// Checks the values that a study uses, and puts them on one calendar.
import { counted, InputError, quoted } from '../../common/index.js';
import { CRSP_CODES } from '../cells/numbers.js';
import type { AssetParts, SourceColumn } from '../source/column.js';
import { checkLimit } from '../source/limits.js';
import { nameKey } from '../source/names.js';
import { dateOfTotalLoss } from './total-loss.js';

/** `values` are any numbers: none is impossible, and none marks a missing one. */
export type Kind = 'prices' | 'returns' | 'rate' | 'values';

/** Checked prices, or returns or rates as fractions. Except among `values`, some asset has a value on each date. */
export interface DataPanel {
  readonly kind: Kind;
  readonly assets: readonly string[];
  /** Ascending. */
  readonly dates: readonly string[];
  /** One for each asset: NaN where it has no value. */
  readonly columns: readonly Float64Array[];
}

export interface PanelOptions {
  readonly kind: Kind;
  readonly unit?: 'fraction' | 'percent';
  readonly from?: string;
  readonly to?: string;
  /** For assets: a final price of 0, or a return of −100%, is the last value. */
  readonly endsAtTotalLoss?: boolean;
}

/** Marks for a missing return that no unit makes possible, and Kenneth French's -99.99. */
const MISSING_MARKS = [-99.99, -999, -999.99, -9999, -99_999];
/** A typical return in percent is larger, and one as a fraction is smaller. */
const TYPICAL_FRACTION = 0.2;

/** Are the values, apart from any marks or a lone stray, plainly fractions? */
function areFractions({ values }: SourceColumn): boolean {
  const sizes = values.filter((value) => value >= -1 && value < Infinity).map(Math.abs);
  const losses = new Set(values.filter((value) => value < -1));
  for (const mark of [...MISSING_MARKS, ...CRSP_CODES]) losses.delete(mark);
  return losses.size <= 1 && !(sizes.sort()[sizes.length >> 1] >= TYPICAL_FRACTION);
}

const previewOf = ({ preview }: SourceColumn) => (preview ? `\n${preview()}` : '');

function refusal(code: string, column: SourceColumn, index: number, problem: string): InputError {
  const { place, text } = column.locate(index);
  return new InputError(code, `${place} (${column.name} on ${column.dates[index]}): ${quoted(text)} ${problem}`);
}

function refuseValue(column: SourceColumn, index: number, { kind, unit, endsAtTotalLoss }: PanelOptions): InputError {
  if (!Number.isFinite(column.values[index])) {
    const cure = 'Correct it, leave the cell empty, or list the assets that you want.';
    const isMostlyText = column.values.filter((value) => value === Infinity).length > column.values.length / 2;
    const problem = isMostlyText
      ? `is not a number. ${cure}${previewOf(column)}`
      : `is not a number like the others in its column. ${cure}`;
    return refusal('NOT_A_NUMBER', column, index, problem);
  }
  if (kind !== 'prices') {
    const mayBeMark = unit === 'percent' || (column.values[index] <= -9 && areFractions(column));
    const cure = mayBeMark
      ? 'Correct it or, if it marks a missing value, leave the cell empty.'
      : 'If the values are in percent, set unit: percent.';
    return refusal('IMPOSSIBLE_RETURN', column, index, `is a return below -100%. ${cure}`);
  }
  const known = column.values.filter(Number.isFinite);
  const negative = known.filter((value) => value < 0).length;
  const likeReturns =
    column.percentSigns || negative > 0.1 * known.length || known.every((value) => Math.abs(value) < 0.2);
  const ofZero =
    endsAtTotalLoss && column.values[index] === 0 ? ' Only zeros after the last price are a total loss.' : '';
  const cure =
    column.cure ??
    (likeReturns
      ? 'These values look like returns: if they are, set kind: returns (and unit: percent for percentages).'
      : `Correct it, or leave the cell empty if the price is unknown.${ofZero}`);
  return refusal('IMPOSSIBLE_PRICE', column, index, `is not a price, which must be a positive number. ${cure}`);
}

function refuseConflict(column: SourceColumn, index: number): InputError {
  const earlier = column.dates.findIndex((date, i) => date === column.dates[index] && !Number.isNaN(column.values[i]));
  const { place, text } = column.locate(earlier);
  const other = `${quoted(text)} for the same date (${place.replace(`${column.source}, `, '')})`;
  const times = column.times?.();
  const cure =
    times?.[earlier] === times?.[index]
      ? `Keep one row for each asset and date.${previewOf(column)}`
      : 'The rows are intraday: to take the close of each day, set frequency: daily.';
  return refusal('CONFLICTING_ROWS', column, index, `conflicts with ${other}. ${cure}`);
}

function areSoundPrices({ values, percentSigns }: SourceColumn): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] <= 0 || values[i] === Infinity) return false;
  return percentSigns === undefined;
}

interface Placing extends PanelOptions {
  /** The date of the asset's total loss. */
  readonly lostOn?: string;
  /** Counts the cells that are passed over. */
  readonly tally: { repeats: number; marks: number };
}

/** Copies a column's values to their rows, up to the date of a total loss. */
function place(column: SourceColumn, rowOf: Int32Array, target: Float64Array, options: Placing): void {
  const { values, percentSigns, dates } = column;
  const { lostOn, tally } = options;
  const arePrices = options.kind === 'prices';
  const areAny = options.kind === 'values';
  const inPercent = options.unit === 'percent';
  let amongFractions: boolean | undefined;
  const isMark = (value: number) =>
    MISSING_MARKS.includes(value) ||
    (!inPercent && CRSP_CODES.includes(value) && (amongFractions ??= areFractions(column)));
  for (let i = 0; i < values.length; i++) {
    const row = rowOf[i];
    let value = values[i];
    if (row < 0 || Number.isNaN(value)) continue;
    const signed = percentSigns !== undefined && percentSigns[i] === 1;
    if (!arePrices && !areAny && !signed && value < -1 && isMark(value)) {
      tally.marks++;
      continue;
    }
    if (!arePrices && (signed || inPercent)) value /= 100;
    // A return below −100% is refused even then: it shows that the −1 before it was −1%.
    if (lostOn !== undefined && dates[i] > lostOn && value >= (arePrices ? 0 : -1)) continue;
    const isPossible = arePrices
      ? !signed && (value > 0 || (value === 0 && dates[i] === lostOn))
      : areAny || value >= -1;
    if (value === Infinity || !isPossible) throw refuseValue(column, i, options);
    if (target[row] === value) tally.repeats++;
    else if (!Number.isNaN(target[row])) throw refuseConflict(column, i);
    target[row] = value;
  }
}

/** An asset may go on in another file, such as next year's. Any other repeat of its name is a mistake. */
export function groupByAsset(columns: readonly SourceColumn[]): SourceColumn[][] {
  const assets = new Map<string, SourceColumn[]>();
  for (const column of columns) {
    const parts = assets.get(nameKey(column.name)) ?? [];
    const dates = new Set(parts.length > 0 ? column.dates : []);
    const clash = parts.find((part) => part.dates.some((date) => dates.has(date)));
    if (clash) {
      const [first, second] = [clash, column].map((part) => part.locate(0).place.replace(/, (row|index) \d+/, ''));
      const problem = `The asset ${quoted(column.name)} comes twice: in ${first} and in ${second}`;
      throw new InputError(
        'REPEATED_ASSET',
        `${problem}. Rename or remove one.${clash.source === column.source ? previewOf(column) : ' If each file is of one asset and is named after it, set column to the header of its values.'}`,
      );
    }
    assets.set(nameKey(column.name), [...parts, column]);
  }
  return [...assets.values()];
}

function keepRows(column: Float64Array, rows: readonly number[]): Float64Array {
  if (rows.length === column.length) return column;
  const kept = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) kept[k] = column[rows[k]];
  return kept;
}

export function buildPanel(assets: readonly AssetParts[], options: PanelOptions, detected: string[] = []): DataPanel {
  const { kind, from = '', to = '9' } = options;
  const calendars = new Set(assets.flat().map((column) => column.dates));
  const allDates = new Set<string>();
  for (const calendar of calendars) for (const date of calendar) allDates.add(date);
  const dates = [...allDates].filter((date) => date >= from && date <= to).sort();
  checkLimit('assets', assets.length, 'The data');
  checkLimit('dates', dates.length, 'The data');
  checkLimit('cells', dates.length * assets.length, 'The table of dates by assets');

  const rowOfDate = new Map(dates.map((date, row) => [date, row]));
  const rowsByCalendar = new Map<readonly string[], Int32Array>();
  const tally = { repeats: 0, marks: 0 };
  const inOrder = new Set(
    [...calendars].filter((own) => own.length === dates.length && own.every((date, t) => date === dates[t])),
  );
  const columns = assets.map((parts) => {
    // Sound prices that are in order already need no copy.
    const [only, more] = parts;
    if (kind === 'prices' && !more && inOrder.has(only.dates) && areSoundPrices(only)) return only.values;
    const target = new Float64Array(dates.length).fill(NaN);
    const lostOn = options.endsAtTotalLoss ? dateOfTotalLoss(parts, kind, options.unit, from) : undefined;
    for (const part of parts) {
      const rowOf =
        rowsByCalendar.get(part.dates) ?? new Int32Array(part.dates.map((date) => rowOfDate.get(date) ?? -1));
      rowsByCalendar.set(part.dates, rowOf);
      place(part, rowOf, target, { ...options, lostOn, tally });
    }
    return target;
  });
  const { repeats, marks } = tally;
  if (marks > 0) detected.push(`${counted(marks, 'code')} such as -99 or -999 read as missing.`);
  if (repeats > 0) detected.push(`${counted(repeats, 'value')} repeated exactly, and read once.`);

  const filled = [...dates.keys()].filter((t) => columns.some((column) => !Number.isNaN(column[t])));
  if (filled.length === 0) {
    const sorted = [...allDates].sort();
    const problem = `${assets[0][0].source} has no values${dates.length < sorted.length ? ' between from and to' : ''}`;
    throw new InputError('NO_VALUES', `${problem}. Its rows run from ${sorted[0]} to ${sorted.at(-1)}.`);
  }
  const names = assets.map(([{ name }]) => name);
  if (kind === 'values') return { kind, assets: names, dates, columns };
  if (filled.length < dates.length)
    detected.push(`${counted(dates.length - filled.length, 'date')} with no value left out.`);
  return {
    kind,
    assets: names,
    dates: filled.map((t) => dates[t]),
    columns: columns.map((own) => keepRows(own, filled)),
  };
}
