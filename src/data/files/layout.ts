// Tells from a table's header which columns hold which asset's values.
import { fileName, InputError, listed, quoted, suggest } from '../../common/index.js';
import { headerKey } from '../names.js';
import type { ReadOptions } from '../schema.js';
import { findDate, findSymbol, findTraded, findValue, isField } from './fields.js';
import type { Grid } from './grid.js';
import {
  checkWidths,
  joinedColumns,
  namedColumns,
  readHeader,
  stackedColumns,
  type Column,
  type FieldColumn,
} from './header.js';
import { isMissing, isNumber } from './numbers.js';
import type { DatedTable } from './tables.js';

export interface ValueColumn extends Column {
  /** The column of the same asset's traded price, where this one holds something else. */
  readonly traded?: number;
}

export interface Layout {
  readonly description: string;
  readonly columns: readonly ValueColumn[];
  /** In a long table, the column that names each row's asset. */
  readonly symbolColumn?: number;
  /** The header of the field that was picked, such as Adj Close. */
  readonly field?: string;
  /** Whether each row is a vendor's bar, with fields such as Open and Volume. */
  readonly bars?: boolean;
}

const SAMPLE_ROWS = 50;

const namesOf = (columns: readonly Column[]) => columns.map(({ name }) => name);

/** The ticker in a file's name, without what vendors add to it. */
function tickerOf(path: string): string {
  const stem = fileName(path).replace(/(\.(csv|tsv|txt|dat|prn|xlsx|xlsm|gz|zip))+$/i, '');
  const stooq = /^([^_]+)_([a-z]{2})_[dwmqy]$/.exec(stem);
  if (stooq) return `${stooq[1]}.${stooq[2]}`.toUpperCase();
  return stem.replace(/( Stock Price History| Historical Data)?( \(\d+\))?$/i, '') || stem;
}

function pickField<T extends Column>(
  columns: readonly T[],
  fields: string[],
  options: ReadOptions,
  source: string,
): T & ValueColumn {
  const position = findValue(fields, options);
  const { column } = options;
  if (position < 0 && column !== undefined) {
    throw new InputError('UNKNOWN_COLUMN', `${source} has no column ${quoted(column)}. ${suggest(column, fields)}`);
  }
  if (position < 0 && columns.length !== 1) {
    throw new InputError(
      'NO_VALUES',
      `${source}: it is not clear which of ${listed(fields)} to read. Name it with column.`,
    );
  }
  const twins = fields.filter((field) => position >= 0 && headerKey(field) === headerKey(fields[position]));
  if (twins.length > 1 && twins.filter((field) => field === column).length !== 1) {
    throw new InputError(
      'REPEATED_ASSET',
      `${source} has the columns ${listed(twins)} for one asset. Name each after its asset, or remove all but one.`,
    );
  }
  const picked = Math.max(position, 0);
  const traded = findTraded(fields, fields[picked]);
  return { ...columns[picked], traded: traded < 0 ? undefined : columns[traded].index };
}

function fieldOfEachAsset(columns: FieldColumn[], description: string, options: ReadOptions, source: string): Layout {
  const byAsset = new Map<string, FieldColumn[]>();
  for (const column of columns) byAsset.set(column.name, [...(byAsset.get(column.name) ?? []), column]);
  const picked = [...byAsset].map(([asset, own]) =>
    pickField(
      own,
      own.map(({ field }) => field),
      options,
      `${source} (${asset})`,
    ),
  );
  return { description, columns: picked, field: picked[0].field, bars: picked.length < columns.length };
}

/** The column that names each row's asset: known by its header, or by text beside dates that repeat. */
function findSymbolColumn(
  grid: Grid,
  { rows, dateColumn }: DatedTable,
  columns: readonly Column[],
): Column | undefined {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const holdsText = ({ index }: Column) =>
    sample.every((row) => !isNumber(grid.cell(row, index))) && sample.some((row) => !isMissing(grid.cell(row, index)));
  const datesRepeat = () => new Set(rows.map((row) => grid.cell(row, dateColumn))).size <= 0.75 * rows.length;
  const named: Column | undefined = columns[findSymbol(namesOf(columns))];
  const isConstant = ({ index }: Column) => rows.every((row) => grid.cell(row, index) === grid.cell(rows[0], index));
  if (named && (holdsText(named) || datesRepeat() || isConstant(named))) return named;
  const text = columns.find((column) => !isField(column.name) && holdsText(column));
  return text && datesRepeat() ? text : undefined;
}

/** Remarks, weekdays and the like: words, and never anything that starts like a number or a spreadsheet's error. */
function holdsWords(grid: Grid, rows: readonly number[], { index }: Column): boolean {
  const isWordOrMissing = (cell: string) =>
    isMissing(cell) || (/^\p{L}/u.test(cell) && !/\d[.,]\d/.test(cell) && !isNumber(cell));
  return (
    rows.every((row) => isWordOrMissing(grid.cell(row, index))) && rows.some((row) => !isMissing(grid.cell(row, index)))
  );
}

/** LOW, OPEN and NAV are tickers too, and Value is a style, so a few such headers among others prove nothing. */
function areFieldsOfOneAsset(headers: readonly string[]): boolean {
  const fields = headers.filter(isField);
  // Price (KO) and Price (IBM).
  if (headers.length > 1 && new Set(headers.map(headerKey)).size === 1) return false;
  if (fields.length === headers.length) return findValue(fields, { kind: 'returns' }) >= 0;
  const hasValue =
    findValue(
      fields.filter((field) => !/^(value|nav)$/i.test(field)),
      { kind: 'returns' },
    ) >= 0;
  return hasValue && fields.length > 1 && (fields.length >= 4 || fields.length >= headers.length / 2);
}

/** Each series beside dates of its own, as Bloomberg's add-in writes. */
function refuseSideBySide(grid: Grid, { dateColumn }: DatedTable, header: readonly string[]): void {
  const keyOf = (name = '') => headerKey(name).replace(/\d+$/, '');
  const key = keyOf(header[dateColumn]);
  const second = header.findIndex((name, index) => index > dateColumn && findDate([key]) === 0 && keyOf(name) === key);
  if (second < 0) return;
  const problem = `${grid.source} has dates in column ${dateColumn + 1} and again in column ${second + 1}`;
  throw new InputError(
    'SEVERAL_DATE_COLUMNS',
    `${problem}. Keep one column of dates, or give each asset a file of its own.`,
  );
}

export function findLayout(grid: Grid, table: DatedTable, path: string, options: ReadOptions): Layout {
  const { source } = grid;
  const header = readHeader(grid, table);
  checkWidths(grid, table, header);
  refuseSideBySide(grid, table, header);
  const stacked = stackedColumns(grid, table);
  if (stacked)
    return { ...fieldOfEachAsset(stacked, 'assets and fields in two header rows', options, source), bars: true };

  const named = namedColumns(grid, table, header);
  const symbol = findSymbolColumn(grid, table, named);
  const words = named.filter((column) => column !== symbol && holdsWords(grid, table.rows, column));
  const columns = named.filter((column) => column !== symbol && !words.includes(column));
  if (columns.length === 0) throw new InputError('NO_VALUES', `${source} has dates but no column of numbers. Add one.`);
  const headers = namesOf(columns);

  const joined = symbol ? undefined : joinedColumns(columns);
  if (joined) return fieldOfEachAsset(joined, 'an asset and a field in each header', options, source);
  if (!symbol && options.column === undefined && !areFieldsOfOneAsset(headers)) {
    const leftOut = words.length > 0 ? ` (left out, as text: ${listed(namesOf(words))})` : '';
    return { description: `wide, a column for each asset${leftOut}`, columns };
  }
  const { index, name: field, traded } = pickField(columns, headers, options, source);
  return {
    description: symbol ? `long, with assets in ${quoted(symbol.name)}` : 'one asset, named after the file',
    columns: [{ index, name: tickerOf(path), traded }],
    symbolColumn: symbol?.index,
    field,
    bars: headers.filter(isField).length > 1,
  };
}
