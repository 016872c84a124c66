// Reads a table's header into named columns.
import { InputError, quoted, suggest } from '../../common/index.js';
import { dateRecogniser } from '../cells/date-formats.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import type { Grid } from '../files/grid.js';
import { findDate, findNamed, findSymbol, isCalendarPart } from '../source/fields.js';
import type { DatedRows } from './dated-rows.js';

export interface NamedColumn {
  readonly index: number;
  /** Its header, or the asset that it belongs to. */
  readonly name: string;
}

const MOST_HEADER_ROWS = 4;
const ROW_NUMBER_HEADER = /^(|#|x|n[or]?\.?|row|obs|index|unnamed: 0(\.\d)?|\.\.\.1)$/i;
const UNIT = /^(|%|.?\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD)$/iu;

const TIME_OF_DAY = /^\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?$/i;

export const isTimeOfDay = (cell: string): boolean => TIME_OF_DAY.test(cell);

/** Names for the columns of a table that has no header. */
function numbered(grid: Grid, { rows }: DatedRows): string[] {
  const isFilled = (column: number) => rows.some((row) => grid.cell(row, column));
  return grid.cells(rows[0]).map((_, j) => (isFilled(j) ? `Column ${grid.origin(rows[0], j)[1] + 1}` : ''));
}

/** The header's cells, past any row of units beneath it. */
export function readHeader(grid: Grid, dated: DatedRows): string[] {
  const { above, rows, dateColumn } = dated;
  const candidates = above.slice(-MOST_HEADER_ROWS).map((row) => grid.cells(row));
  const lowest = candidates.at(-1);
  if (lowest === undefined) return checkWidths(grid, dated, numbered(grid, dated));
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
  return checkWidths(grid, dated, shifted ? ['', ...header] : header);
}

/** With a cell too many or too few, nobody can tell which value belongs to which column. */
function checkWidths(grid: Grid, { above, rows, dateColumn }: DatedRows, header: string[]): string[] {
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
    const problem = `the row has ${width} cells where the ${above.length > 0 ? 'header' : 'first'} has ${header.length}`;
    throw new InputError('RAGGED_ROW', `${grid.place(row)} (${cells[dateColumn]}): ${problem}. ${cure}.`);
  }
  return header;
}

/** The column that the user's `key` gives by its name, or else by its number from 1. */
export function givenColumn(header: readonly string[], wanted: string | number, key: string, source: string): number {
  const named = findNamed(header, wanted);
  if (named >= 0) return named;
  if (header[Number(wanted) - 1] !== undefined) return Number(wanted) - 1;
  const cure = suggest(String(wanted), header.filter(Boolean));
  throw new InputError('UNKNOWN_COLUMN', `${source} has no column ${quoted(String(wanted))} for ${key}. ${cure}`);
}

/** The columns other than dates, row numbers and empty margins. */
export function namedColumns(grid: Grid, { rows, dateColumn }: DatedRows, header: readonly string[]): NamedColumn[] {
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
    const problem = `column ${grid.origin(stray, index)[1] + 1} holds ${quoted(grid.cell(stray, index))} but has no name`;
    throw new InputError('NO_HEADER', `${grid.place(stray)}: ${problem}. Name it in the header, or remove it.`);
  });
}

/** Remarks, weekdays, times and further dates, and never anything else that starts like a number or a spreadsheet's error. */
export function holdsText(grid: Grid, rows: readonly number[], { index }: NamedColumn): boolean {
  const isDate = dateRecogniser();
  const known = new Set<string>();
  const isText = (cell: string) =>
    !isNumber(cell) && ((/^\p{L}/u.test(cell) && !/\d[.,]\d/.test(cell)) || isTimeOfDay(cell) || isDate(cell));
  for (const row of rows) {
    const cell = grid.cell(row, index);
    if (known.has(cell) || isMissing(cell)) continue;
    if (!isText(cell)) return false;
    known.add(cell);
  }
  return known.size > 0;
}
