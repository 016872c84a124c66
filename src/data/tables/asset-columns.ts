// From the columns that a layout has picked to dated values for each asset.
import { listed, quoted } from '../../common/index.js';
import { checkDateOrder } from '../cells/date-order.js';
import { readRowDates, type DateReading } from '../cells/dates.js';
import { readNumberColumns, type NumberColumn } from '../cells/number-columns.js';
import { NOT_A_NUMBER, parseNumber } from '../cells/numbers.js';
import { rowsWithValues, sessionDates, timesOf } from '../cells/sessions.js';
import type { Grid } from '../files/grid.js';
import type { SourceColumn } from '../source/column.js';
import { checkLimit } from '../source/limits.js';
import { headerKey } from '../source/names.js';
import type { DatedRows } from './dated-rows.js';
import { isTimeOfDay, type NamedColumn } from './header.js';
import type { RawTable } from './raw-table.js';

export interface ValueColumn extends NamedColumn {
  /** The column of the same asset's traded price, where this one holds something else. */
  readonly traded?: number;
  /** The field that was picked, such as Adj Close. */
  readonly field?: string;
}

export interface AssetRows {
  readonly name: string;
  /** Positions among the dated rows. */
  readonly own: number[];
}

/** Divides one column's rows among assets. */
export type RowSplit = () => AssetRows[];

/** One asset's cells in one column. Without `own` it has all the rows. */
type Cells = ValueColumn & Partial<AssetRows> & NumberColumn;

/** The text of each row's date, which may be spread over columns for the year, the month and the day. */
function dateCells(grid: Grid, { rows, above, dateColumn }: DatedRows): string[] {
  const header = grid.cells(above[above.length - 1]).map(headerKey);
  const parts = ['year', 'month', 'day'].map((part) => header.indexOf(part)).filter((column) => column >= 0);
  if (header[dateColumn] !== 'year' || !header.includes('month')) return rows.map((row) => grid.cell(row, dateColumn));
  return rows.map((row) => parts.map((column) => grid.cell(row, column)).join('-'));
}

/** The dates with the times of day that stand in a column of their own, if there is one. */
function withTimes(grid: Grid, { rows, above, dateColumn }: DatedRows, reading: DateReading): DateReading {
  const isTime = (cell: string, column: number) =>
    column !== dateColumn &&
    (isTimeOfDay(cell) || (headerKey(grid.cell(above[above.length - 1], column)) === 'time' && /^\d{1,6}$/.test(cell)));
  const column = grid.cells(rows[0]).findIndex(isTime);
  if (column < 0 || reading.format.clockOf) return reading;
  const timeIn = (row: number) => grid.cell(row, column).replace(/^\d+$/, (digits) => digits.padStart(6, '0'));
  return { ...reading, cells: rows.map((row, i) => `${reading.dates[i]} ${timeIn(row)}`) };
}

function readDateColumn({ grid, options, notes }: RawTable, dated: DatedRows) {
  const placeOf = (i: number) => grid.place(dated.rows[i]);
  const reading = readRowDates(dateCells(grid, dated), placeOf, options.dateFormat);
  const { dates, format } = reading;
  notes.warnings.push(...checkDateOrder(dates, placeOf));
  notes.detected.push(`dates as ${format.name}${dates[0] > dates[dates.length - 1] ? ', newest first' : ''}`);
  let times: Float64Array | undefined;
  return {
    datesFor: sessionDates(grid.source, reading, options.timeZone, notes),
    allTimes: () => (times ??= timesOf(withTimes(grid, dated, reading))),
  };
}

const isEmpty = ({ values, own }: Cells) =>
  own ? own.every((i) => Number.isNaN(values[i])) : values.every(Number.isNaN);

/** An asset with no adjusted close at all takes its plain close. Some of each would make false jumps. */
function withCloses(assets: readonly Cells[], { grid, options, notes }: RawTable, { rows }: DatedRows) {
  const lacking = assets.filter((asset) => asset.traded !== undefined && isEmpty(asset));
  const plain = [...new Set(lacking.flatMap(({ traded }) => traded ?? []))].map((index) => ({ index }));
  const closes = readNumberColumns(grid, rows, plain, options.decimal);
  const replaced = new Map<Cells, Cells>();
  for (const asset of lacking) {
    const close = closes.find(({ index }) => index === asset.traded);
    const cells = close && { ...close, name: asset.name, own: asset.own };
    if (cells && !isEmpty(cells)) replaced.set(asset, cells);
  }
  if (replaced.size > 0) {
    const names = listed([...replaced.keys()].map(({ name }) => name));
    const message = `${grid.source}: ${quoted(assets[0].field ?? '')} is empty for ${names}, so the close is read, which may leave out dividends and splits.`;
    notes.warnings.push({ code: 'NOT_ADJUSTED', message });
  }
  return assets.map((asset) => replaced.get(asset) ?? asset);
}

interface ColumnReading extends Pick<SourceColumn, 'bars' | 'isPresumed'> {
  readonly split?: RowSplit;
  /** The rows and their dates, if not the table's own. */
  readonly dated?: DatedRows;
}

export function readColumns(
  table: RawTable,
  picked: readonly ValueColumn[],
  { bars, isPresumed, split, dated = table.dated }: ColumnReading = {},
): SourceColumn[] {
  const { grid, options, notes } = table;
  const { rows, above, dateColumn } = dated;
  checkLimit('assets', picked.length, grid.source);
  checkLimit('cells', picked.length * rows.length, grid.source);
  const { datesFor, allTimes } = readDateColumn(table, dated);
  const read = readNumberColumns(grid, rows, picked, options.decimal);
  if (read.some(({ decimal }) => decimal === 'comma')) notes.detected.push('decimal commas');
  if (read.some(({ percentSigns }) => percentSigns)) notes.detected.push('% signs');

  const cells: Cells[] = split?.().map((own) => ({ ...read[0], ...own })) ?? read;
  const isChosen = options.column !== undefined || options.kind === 'returns';
  const assets = isChosen ? cells : withCloses(cells, table, dated);
  return assets.map(({ name, index, values, percentSigns, decimal, own, traded }) => {
    const dates = datesFor(() => own ?? rowsWithValues(values));
    const rowOf = (i: number) => rows[own ? own[i] : i];
    const priceIn = (column: number) => (i: number) => {
      const price = parseNumber(grid.cell(rowOf(i), column), decimal);
      return price === NOT_A_NUMBER ? NaN : price;
    };
    return {
      name,
      source: grid.source,
      dates: own ? own.map((i) => dates[i]) : dates,
      values: own ? new Float64Array(own.map((i) => values[i])) : values,
      percentSigns: own && percentSigns ? new Uint8Array(own.map((i) => percentSigns[i])) : percentSigns,
      bars,
      isPresumed,
      times: own ? () => Float64Array.from(own, (i) => allTimes()[i]) : allTimes,
      dateHeader: grid.cell(above[above.length - 1], dateColumn),
      tradedPrice: traded === undefined ? undefined : priceIn(traded),
      locate: (i) => ({ place: grid.cellPlace(rowOf(i), index), text: grid.cell(rowOf(i), index) }),
    };
  });
}
