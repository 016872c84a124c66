import { InputError } from '../../common/index.js';
import { dateRecogniser, type DateRecogniser } from '../cells/date-formats.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { Grid } from '../files/grid.js';
import { findDate, findSymbol, isField } from '../source/fields.js';
import { checkLimit } from '../source/limits.js';
import { givenColumn } from '../tables/header.js';
import type { RawTable } from '../tables/raw-table.js';
import { defineLayout } from './layout.js';

const [TITLE_ROWS, LABEL_COLUMNS, TOTAL_COLUMNS] = [30, 40, 3];

/** The row of dates, and the columns that hold them. */
interface DateRow {
  readonly row: number;
  readonly columns: readonly number[];
}

/** Labels, then nothing but dates of one sort, then perhaps a total or two. */
function datesIn(grid: Grid, row: number, recognise: DateRecogniser, fewest: number): DateRow | undefined {
  const formatAt = (column: number) => recognise(grid.cell(row, column));
  const first = Array.from({ length: LABEL_COLUMNS }, (_, column) => column).find(formatAt);
  if (first === undefined) return undefined;
  const format = formatAt(first);
  const isAlike = (column: number) => (format?.weak ? formatAt(column) === format : formatAt(column)?.weak === false);
  const cells = grid.cells(row);
  const filled = [...cells.keys()].filter((column) => column >= first && cells[column]);
  const end = filled.findIndex((column) => !isAlike(column));
  const [columns, after] = end < 0 ? [filled, []] : [filled.slice(0, end), filled.slice(end)];
  const endsWell = after.length <= TOTAL_COLUMNS && !after.some((column) => isNumber(cells[column]));
  return columns.length >= fewest && endsWell ? { row, columns } : undefined;
}

/** Could the row be one of prices, or the header of an ordinary table, whose assets are codes or maturities? */
function isOrdinary(grid: Grid, { row, columns }: DateRow, recognise: DateRecogniser): boolean {
  const header = grid.cells(row);
  const areBareNumbers = recognise(header[columns[0]])?.weak;
  const directions = columns
    .slice(1)
    .map((column, i) => Math.sign(Number(header[column]) - Number(header[columns[i]])));
  if (columns[0] === 0 || (areBareNumbers && (new Set(directions).size > 1 || directions.includes(0)))) return true;
  const holdsDates = (column: number) =>
    [1, 2, 3].some((down) => {
      const format = recognise(grid.cell(row + down, column));
      if (!format) return false;
      if (findDate([header[column]]) === 0) return true;
      return format.weak ? areBareNumbers && findSymbol([header[column]]) < 0 : areBareNumbers || column === 0;
    });
  const hasDatesBelow =
    recognise(grid.cell(row + 1, columns[0]))?.weak === false && !isNumber(grid.cell(row + 1, columns[0]));
  return hasDatesBelow || header.slice(0, columns[0]).some((_, column) => holdsDates(column));
}

function findDateRow({ grid, options }: RawTable): DateRow | undefined {
  const { header, transposed, dateColumn, dateFormat } = options;
  if (!(transposed ?? (dateColumn === undefined && header !== 'none'))) return undefined;
  const recognise = dateRecogniser(dateFormat);
  const rows = typeof header === 'number' ? [header - 1] : Array.from({ length: TITLE_ROWS }, (_, row) => row);
  for (const row of rows) {
    const found = datesIn(grid, row, recognise, transposed ? 2 : 3);
    if (found) return transposed || !isOrdinary(grid, found, recognise) ? found : undefined;
    // A date beside several numbers is a row of an ordinary table.
    if (!transposed && recognise(grid.cell(row, 0)) && isNumber(grid.cell(row, 1))) return undefined;
  }
  if (!transposed) return undefined;
  for (const row of rows) {
    const single = datesIn(grid, row, recognise, 1);
    if (single) return single;
  }
  const cure = 'Set header to the number of that row. For unusual dates, set dateFormat.';
  throw new InputError('NO_DATES', `${grid.source} has no row of dates along the top. ${cure}`);
}

/** The rows that have values: not notes, the titles of sections, or the header again. */
function assetRows(grid: Grid, { row: top, columns }: DateRow): number[] {
  const rows: number[] = [];
  const last = columns[columns.length - 1];
  for (let row = top + 1; row < grid.rows; row++) {
    const isRepeat = columns.every((column) => grid.cell(row, column) === grid.cell(top, column));
    if (isRepeat || !columns.some((column) => isNumber(grid.cell(row, column)))) continue;
    if (grid.width(row) <= last || grid.cells(row).slice(grid.width(top)).some(Boolean)) {
      const problem = `the row has ${grid.width(row)} cells where the header has ${grid.width(top)}`;
      throw new InputError('RAGGED_ROW', `${grid.place(row)}: ${problem}. Give each date one cell, empty if need be.`);
    }
    checkLimit('assets', rows.push(row), grid.source);
  }
  return rows;
}

/** The rows of the turned table's header: each row's asset and, where an asset has several rows, its field. */
function labelsOf({ grid, options }: RawTable, { row: top, columns }: DateRow, rows: readonly number[]) {
  const header = grid.cells(top).slice(0, columns[0]);
  if (header.length === 0) return { names: rows.map((row) => `Line ${row + 1}`) };
  const labels = header.map((_, column) => rows.map((row) => grid.cell(row, column)));
  const fields = labels.find((own) => own.every(isField) && new Set(own).size < own.length && new Set(own).size > 1);
  const isKey = (own: readonly string[]) =>
    !own.some(isMissing) && new Set(own.map((label, i) => `${label}\t${fields?.[i]}`)).size === own.length;
  const known = labels[findSymbol(header)];
  const choices = [...(known ? [known] : []), ...labels.filter((own) => !own.every(isNumber)), ...labels];
  const { assetColumn } = options;
  const names =
    assetColumn === undefined
      ? (choices.find((own) => own !== fields && isKey(own)) ?? choices[0])
      : labels[givenColumn(header, assetColumn, 'assetColumn', grid.source)];
  const unnamed = rows[names.indexOf('')];
  if (unnamed === undefined) return { names, fields };
  throw new InputError('NO_SYMBOL', `${grid.place(unnamed)}: the asset's name is missing. Add it, or remove the row.`);
}

/** A row for each asset. The table is turned, for the other layouts to read. */
export const datesAlongTop = defineLayout(10, (table) => {
  const dates = findDateRow(table);
  if (!dates) return undefined;
  const { grid, notes } = table;
  const rows = assetRows(grid, dates);
  if (rows.length === 0 && !table.options.transposed) return undefined;
  checkLimit('cells', rows.length * dates.columns.length, grid.source);
  const { names, fields } = labelsOf(table, dates, rows);
  const headers = [names, ...(fields ? [fields] : [])].map((labels, i, all) => [
    i < all.length - 1 ? 'Ticker' : 'Date',
    ...labels,
  ]);
  const fileRows = [dates.row, ...rows];
  const fileColumns = [...headers.map(() => 0), ...dates.columns];
  const body = dates.columns.map((column) => fileRows.map((row) => grid.cell(row, column)));
  const turned = Grid.fromRows([...headers, ...body], grid.source, (row, column) =>
    grid.origin(fileRows[column], fileColumns[row]),
  );
  notes.detected.push('dates along the top');
  return [table.rearranged(turned, { header: fields ? undefined : 1, dateColumn: 1, assetColumn: undefined })];
});
