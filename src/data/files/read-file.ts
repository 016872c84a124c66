import { counted, InputError, listed, quoted, type Warning } from '../../common/index.js';
import type { Findings, SourceColumn } from '../column.js';
import { checkLimit } from '../limits.js';
import { headerKey, nameKey } from '../names.js';
import type { ReadOptions } from '../schema.js';
import { readColumns } from './asset-columns.js';
import { dateRecogniser, findDateColumn, type DateRecogniser } from './date-column.js';
import { checkDateOrder } from './date-order.js';
import { readRowDates } from './dates.js';
import { isUnadjustedClose } from './fields.js';
import type { Files } from './files.js';
import { Grid } from './grid.js';
import { findLayout, type Layout } from './layout.js';
import { isNumber } from './numbers.js';
import { openGrid, type OpenedGrid } from './open-grid.js';
import { sessionDates, type SessionDates } from './sessions.js';
import { findTables, type DatedTable } from './tables.js';

export interface DataFile {
  readonly columns: readonly SourceColumn[];
  /** What was detected, as phrases. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
  /** The text above the date column. */
  readonly dateHeader: string;
}

/** Turns a table with its dates along the top. */
function datesDownwards(grid: Grid, isDate: (cell: string) => boolean): Grid {
  const header = grid.cells(0).slice(1).filter(Boolean);
  const across =
    header.length > 2 && header.every((cell) => cell.length > 5 && isDate(cell)) && !isDate(grid.cell(1, 0));
  if (!across) return grid;
  checkLimit('assets', grid.rows, grid.source);
  checkLimit('cells', grid.rows * grid.width(0), grid.source);
  const rows = grid.cells(0).map((_, column) => Array.from({ length: grid.rows }, (_, row) => grid.cell(row, column)));
  return Grid.fromRows(rows, `${grid.source} (rows and columns swapped)`);
}

function pickTable(
  grid: Grid,
  recognise: DateRecogniser,
  wanted: ReadOptions['table'],
  warnings: Warning[],
): DatedTable {
  const dateColumn = findDateColumn(grid, recognise);
  const tables = dateColumn === undefined ? [] : findTables(grid, dateColumn, recognise);
  if (tables.length === 0) {
    const start = quoted(grid.text.trimStart().slice(0, 200));
    const cure =
      'It needs a header, and rows that each have a date with its year, and values. For unusual dates, set dateFormat.';
    throw new InputError('NO_DATES', `${grid.source} has no dated rows; it starts ${start}. ${cure}`);
  }
  const titles = tables.map(({ above }) =>
    above.length > 1
      ? grid
          .cells(above[above.length - 2])
          .join(' ')
          .trim()
      : '',
  );
  const byTitle = titles.findIndex((title) => nameKey(title).includes(nameKey(wanted ?? '')));
  const position = typeof wanted === 'number' ? wanted - 1 : byTitle;
  const choices = listed(titles.map((title, i) => `${i + 1}${title && ` ${quoted(title)}`}`));
  if (!tables[position]) {
    throw new InputError(
      'UNKNOWN_TABLE',
      `${grid.source} has no table ${quoted(`${wanted}`)}. Choose from ${choices}.`,
    );
  }
  if (tables.length > 1 && wanted === undefined) {
    const message = `${grid.source} has ${tables.length} tables, and the first is read. Set table to choose from ${choices}.`;
    warnings.push({ code: 'SEVERAL_TABLES', message });
  }
  const undated = tables[position].skipped.find((row) => grid.cells(row).slice(1).some(isNumber));
  if (undated !== undefined) {
    warnings.push({ code: 'UNDATED_ROW', message: `${grid.place(undated)} has numbers but no date, and is left out.` });
  }
  return tables[position];
}

function describe({ description, field, bars }: Layout): string[] {
  if (field === undefined) return [description];
  const caveat = bars && isUnadjustedClose(field) ? ', which may not be adjusted for dividends' : '';
  return [description, `values from ${quoted(field)}${caveat}`];
}

/** The text of each row's date, which may be spread over columns for the year, the month and the day. */
function dateCells(grid: Grid, { rows, above, dateColumn }: DatedTable): string[] {
  const header = grid.cells(above[above.length - 1]).map(headerKey);
  const parts = ['year', 'month', 'day'].map((part) => header.indexOf(part)).filter((column) => column >= 0);
  if (header[dateColumn] !== 'year' || !header.includes('month')) return rows.map((row) => grid.cell(row, dateColumn));
  return rows.map((row) => parts.map((column) => grid.cell(row, column)).join('-'));
}

function readDateColumn(grid: Grid, table: DatedTable, options: ReadOptions, findings: Findings): SessionDates {
  const placeOf = (i: number) => grid.place(table.rows[i]);
  const cells = dateCells(grid, table);
  const { dates, format } = readRowDates(cells, placeOf, options.dateFormat);
  findings.warnings.push(...checkDateOrder(dates, placeOf));
  findings.detected.push(`dates as ${format.name}${dates[0] > dates[dates.length - 1] ? ', newest first' : ''}`);
  return sessionDates({ source: grid.source, cells, dates, format }, options.timeZone, findings);
}

function readTable(opened: OpenedGrid, recognise: DateRecogniser, path: string, options: ReadOptions): DataFile {
  const grid = datesDownwards(opened.grid, (cell) => recognise(cell) !== undefined);
  const warnings: Warning[] = [];
  const table = pickTable(grid, recognise, options.table, warnings);
  const layout = findLayout(grid, table, path, options);

  const { rows, above, skipped, dateColumn } = table;
  checkLimit('assets', layout.columns.length, grid.source);
  checkLimit('cells', layout.columns.length * rows.length, grid.source);
  const notes = [opened.storage, ...describe(layout)];
  if (grid !== opened.grid) notes.push('dates along the top');
  if (options.table !== undefined) notes.push(`the table from row ${rows[0] + 1}`);
  if (skipped.length > 0) notes.push(`${counted(skipped.length, 'row')} of text left out, from row ${skipped[0] + 1}`);
  const findings = { detected: notes, warnings };
  const datesFor = readDateColumn(grid, table, options, findings);
  const columns = readColumns({ grid, rows, layout, datesFor }, options, findings);
  return { columns, notes, warnings, dateHeader: grid.cell(above[above.length - 1], dateColumn) };
}

/** Reads one file of dated values, whatever its layout and dialect. */
export async function readDataFile(files: Files, path: string, options: ReadOptions): Promise<DataFile> {
  const recognise = dateRecogniser(options.dateFormat);
  const opened = await openGrid(files, path, (cell) => recognise(cell) !== undefined, options);
  const { caveat } = opened;
  try {
    const file = readTable(opened, recognise, path, options);
    if (!caveat) return file;
    if (file.columns.every(({ values }) => values.filter(Number.isFinite).length < 2))
      throw new InputError('NO_VALUES', `${path} has too few dated values.`);
    return { ...file, warnings: [{ code: 'UNCALCULATED_FORMULAS', message: caveat }, ...file.warnings] };
  } catch (error) {
    throw caveat && error instanceof InputError ? new InputError(error.code, `${error.message}\n${caveat}`) : error;
  }
}
