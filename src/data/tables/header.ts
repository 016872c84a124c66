// Reads a table's header into named columns.
import { InputError, quoted } from '../../common/index.js';
import { findDate, findSymbol, isCalendarPart } from '../cells/fields.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import type { Grid } from '../files/grid.js';
import type { DatedRows } from './dated-rows.js';

export interface NamedColumn {
  readonly index: number;
  /** Its header, or the asset that it belongs to. */
  readonly name: string;
}

const MOST_HEADER_ROWS = 4;
const ROW_NUMBER_HEADER = /^(|#|x|n[or]?\.?|row|obs|index|unnamed: 0(\.\d)?|\.\.\.1)$/i;
const UNIT = /^(|%|.?\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD)$/iu;

/** The header's cells, past any row of units beneath it. */
export function readHeader(grid: Grid, dated: DatedRows): string[] {
  const { above, rows, dateColumn } = dated;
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
  return checkWidths(grid, dated, shifted ? ['', ...header] : header);
}

/** With a cell too many or too few, nobody can tell which value belongs to which column. */
function checkWidths(grid: Grid, { rows, dateColumn }: DatedRows, header: string[]): string[] {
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
  return header;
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
    const problem = `column ${index + 1} holds ${quoted(grid.cell(stray, index))} but has no name`;
    throw new InputError('NO_HEADER', `${grid.place(stray)}: ${problem}. Name it in the header, or remove it.`);
  });
}

/** Remarks, weekdays and the like: words, and never anything that starts like a number or a spreadsheet's error. */
export function holdsWords(grid: Grid, rows: readonly number[], { index }: NamedColumn): boolean {
  const isWordOrMissing = (cell: string) =>
    isMissing(cell) || (/^\p{L}/u.test(cell) && !/\d[.,]\d/.test(cell) && !isNumber(cell));
  return (
    rows.every((row) => isWordOrMissing(grid.cell(row, index))) && rows.some((row) => !isMissing(grid.cell(row, index)))
  );
}
