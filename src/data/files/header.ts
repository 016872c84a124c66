// Reads a table's header, of one row or two, into named columns.
import { InputError, quoted } from '../../common/index.js';
import { findDate, findSymbol, findValue, isCalendarPart, isField } from './fields.js';
import type { Grid } from './grid.js';
import { isNumber } from './numbers.js';
import type { DatedTable } from './tables.js';

export interface Column {
  readonly index: number;
  /** Its header, or the asset that it belongs to. */
  readonly name: string;
}

export interface FieldColumn extends Column {
  readonly field: string;
}

const MOST_HEADER_ROWS = 4;
const ROW_NUMBER_HEADER = /^(|#|x|n[or]?\.?|row|obs|index|unnamed: 0(\.\d)?|\.\.\.1)$/i;
const UNIT = /^(|%|.?\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD)$/iu;

/** The header's cells, past any row of units beneath it. */
export function readHeader(grid: Grid, { above, rows, dateColumn }: DatedTable): string[] {
  const candidates = above.slice(-MOST_HEADER_ROWS).map((row) => grid.cells(row));
  const lowest = candidates.at(-1);
  if (lowest === undefined) {
    const problem = `${grid.place(rows[0])}: the data start with no header above them`;
    throw new InputError('NO_HEADER', `${problem}. Add a row that names the columns, such as Date,AAPL,KO.`);
  }
  const filled = (cells: string[]) => cells.filter(Boolean).length;
  const full = candidates.filter((cells) => filled(cells) >= filled(lowest));
  const header =
    full.findLast((cells) => findDate(cells) === dateColumn) ??
    full.find((cells) => findSymbol([cells[dateColumn] ?? '']) === 0) ??
    full.findLast((cells) => !cells.every((cell, column) => column === dateColumn || UNIT.test(cell))) ??
    lowest;
  // R's write.table has no header above its row names.
  const oneShort = rows.every((row) => grid.width(row) === header.length + 1);
  const shifted = oneShort && findDate(header) !== dateColumn && rows.some((row) => grid.cell(row, header.length));
  return shifted ? ['', ...header] : header;
}

/** With a cell too many or too few, nobody can tell which value belongs to which column. */
export function checkWidths(grid: Grid, { rows, dateColumn }: DatedTable, header: readonly string[]): void {
  const named = header.findLastIndex(Boolean) + 1;
  for (const row of rows) {
    const width = grid.width(row);
    if (width === header.length) continue;
    const cells = grid.cells(row);
    const isLong = cells.slice(header.length).some(Boolean);
    if (!isLong && (width >= named || cells.filter(Boolean).length === 1)) continue;
    const cure = isLong
      ? 'Put quotes round any value that holds the separator'
      : 'Give each missing value an empty cell';
    const problem = `the row has ${width} cells where the header has ${header.length}`;
    throw new InputError('RAGGED_ROW', `${grid.place(row)} (${cells[dateColumn]}): ${problem}. ${cure}.`);
  }
}

/** The columns other than dates, row numbers and empty margins. */
export function namedColumns(grid: Grid, { rows, dateColumn }: DatedTable, header: readonly string[]): Column[] {
  const datesInParts = /^year$/i.test(header[dateColumn]);
  const counts = (index: number) => rows.every((row, i) => grid.cell(row, index) === `${i + 1}`);
  // Among the assets, the header alone proves nothing: X is a ticker.
  const isRowNumber = (index: number) =>
    index < dateColumn
      ? ROW_NUMBER_HEADER.test(header[index]) || counts(index)
      : ROW_NUMBER_HEADER.test(header[index]) && counts(index);
  return header.flatMap((name, index) => {
    if (index === dateColumn || isRowNumber(index) || isCalendarPart(datesInParts ? name.toLowerCase() : name))
      return [];
    if (name) return { index, name };
    const stray = rows.find((row) => isNumber(grid.cell(row, index)));
    if (stray === undefined) return [];
    const problem = `column ${index + 1} holds ${quoted(grid.cell(stray, index))} but has no name`;
    throw new InputError('NO_HEADER', `${grid.place(stray)}: ${problem}. Name it in the header, or remove it.`);
  });
}

/** One header row of assets and one of fields, in either order, as yfinance writes. Merged cells run rightwards. */
export function stackedColumns(grid: Grid, { above, dateColumn }: DatedTable): FieldColumn[] | undefined {
  if (above.length < 2) return undefined;
  const [lower, next, third] = above
    .slice(-3)
    .map((row) => grid.cells(row))
    .reverse();
  // Bloomberg's add-in names each field twice: Last Price above PX_LAST.
  const isAllFields = (row: string[]) => row.every((cell, index) => index === dateColumn || isField(cell));
  const upper = above.length > 2 && isAllFields(lower) && isAllFields(next) ? third : next;
  const indices = [...lower.keys()].filter((index) => index !== dateColumn && lower[index]);
  if (!upper[indices[0]]) return undefined;
  const mayBeTitle = upper.filter(Boolean).length <= 2;
  for (let index = indices[0]; index < lower.length; index++) upper[index] ||= upper[index - 1];

  const namesAssets = (row: string[]) => /^(ticker|symbol)s?$/i.test(row[dateColumn]);
  const namesFields = (row: string[]) =>
    !namesAssets(row) && indices.filter((index) => isField(row[index])).length > indices.length / 2;
  if (namesFields(upper) === namesFields(lower)) return undefined;
  const [fields, assets] = namesFields(upper) ? [upper, lower] : [lower, upper];
  const columns = indices.map((index) => ({ index, name: assets[index], field: fields[index] }));
  // Beside the fields of a single asset, the other row may hold a title or units.
  const isSingle = new Set(columns.map(({ field }) => field)).size === columns.length;
  const isDecoration = assets === upper ? mayBeTitle : findDate(upper) === dateColumn;
  const hasOneName = columns.length > 1 && assets === lower && columns.every(({ name }) => name === columns[0].name);
  return isSingle && isDecoration && !hasOneName && !namesAssets(assets) ? undefined : columns;
}

/** Headers that join an asset and a field: KO.Adjusted, KO Adj Close, Close_KO or ('Close', 'KO'). */
export function joinedColumns(columns: readonly Column[]): FieldColumn[] | undefined {
  const split = ({ index, name }: Column): FieldColumn[] => {
    const text = name.slice(0, 100).replace(/^\('(.*)', '(.*)'\)$/, '$1 $2');
    const cuts = [...text.matchAll(/[._ :|-]+/g)].map((cut) => [
      text.slice(0, cut.index),
      text.slice(cut.index + cut[0].length),
    ]);
    const pair = cuts.find(([, tail]) => isField(tail)) ?? cuts.findLast(([head]) => isField(head))?.toReversed();
    return pair?.[0] && !isField(text) ? [{ index, name: pair[0], field: pair[1] }] : [];
  };
  const joined = columns.flatMap(split);
  // Portfolios may be called "Small Value" and "Small Low".
  const fields = joined.map(({ field }) => field).filter((field) => !/^value$/i.test(field));
  return joined.length === columns.length && findValue(fields, { kind: 'returns' }) >= 0 ? joined : undefined;
}
