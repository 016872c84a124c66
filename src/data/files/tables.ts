// Finds the tables of dated rows in a grid, among titles, notes, empty rows and footers.
import { InputError, quoted } from '../../common/index.js';
import { checkLimit } from '../limits.js';
import type { DateRecogniser } from './date-column.js';
import { datePart, type DateFormat } from './date-formats.js';
import { findDate } from './fields.js';
import type { Grid } from './grid.js';
import { isMissing, isNumber } from './numbers.js';

export interface DatedTable {
  readonly dateColumn: number;
  /** The rows of text above the data, from any title down to the header. */
  readonly above: readonly number[];
  readonly rows: number[];
  /** Rows of text among and below the data. */
  readonly skipped: number[];
}

/** A row, as its cell in the date column and the other cells that hold anything. */
interface Line {
  readonly row: number;
  readonly label: string;
  readonly others: readonly string[];
}

function lineAt(grid: Grid, row: number, dateColumn: number): Line {
  const others = grid.cells(row).filter((cell, column) => cell !== '' && column !== dateColumn);
  return { row, label: grid.cell(row, dateColumn), others };
}

const headsDates = ({ label }: Line) => findDate([label]) >= 0;
const isDecimal = (cell: string) => /[.,]/.test(cell) && isNumber(cell);

/** Could the line name the columns? Some tickers are whole numbers, but so are some prices in a row with no date. */
function isHeader(line: Line, mayHaveNumbers: boolean): boolean {
  const { label, others } = line;
  if (others.length === 0 || /^\d/.test(label)) return false;
  if (headsDates(line)) return true;
  if (others.some(isNumber)) return mayHaveNumbers && !others.some(isDecimal);
  return !others.every(isMissing);
}

/** A row of values whose date is damaged must not pass for a note. Below the data, a label such as Total may lead one. */
function refuseIfData(grid: Grid, { row, label, others }: Line, isFooter: boolean): void {
  const hasOtherSeparator = /^[\d\-/.]{6,10}[,;\t| ].*\d/.test(label) && !/\p{L}{3}/u.test(label);
  const isLabelled = label.startsWith('#') || (isFooter && !/^\d|\d\d\D+\d\d+$/.test(label.slice(0, 40)));
  if (!hasOtherSeparator && (isLabelled || !others.some(isNumber))) return;
  const problem = label ? `${quoted(label)} is not a date` : 'the date is missing';
  const mayLackYear = /\d/.test(label) && !/\d{4}/.test(label);
  const cure = `Correct it${mayLackYear ? ' (a date needs its year)' : ''}, or remove the row.`;
  throw new InputError('BAD_DATE', `${grid.place(row)}: ${problem}. ${cure}`);
}

/** Does the text between two dated rows leave them in one table? */
function continues(grid: Grid, { above, rows, dateColumn }: DatedTable, text: readonly Line[]): boolean {
  const asText = (some: readonly number[]) => some.map((row) => grid.cells(row).join('\t')).join('\n');
  // Files that were pasted together repeat their header, and nothing else.
  if (asText(above.slice(-text.length)) === asText(text.map(({ row }) => row))) return true;
  const width = lineAt(grid, rows[0], dateColumn).others.length;
  const isTitled = text[0].others.length === 0 && !text[text.length - 1].label;
  const startsTable = (line: Line) =>
    isHeader(line, isTitled && lineAt(grid, above[above.length - 1], dateColumn).label === '') &&
    (headsDates(line) || !line.label || line.others.length >= width);
  if (above.length === 0 || text.some(startsTable)) return false;
  text.forEach((line) => refuseIfData(grid, line, false));
  return true;
}

function startTable(grid: Grid, dateColumn: number, text: readonly Line[]): DatedTable {
  const named = text.findLastIndex(
    (line) => headsDates(line) && line.others.length >= text[text.length - 1].others.length - 1,
  );
  const header = text.findLastIndex((line, i) => isHeader(line, named < 0 || i <= named));
  if (header >= 0) text.slice(header + 1).forEach((line) => refuseIfData(grid, line, false));
  return { dateColumn, above: text.slice(0, header + 1).map(({ row }) => row), rows: [], skipped: [] };
}

export function findTables(grid: Grid, dateColumn: number, recognise: DateRecogniser): DatedTable[] {
  const tables: DatedTable[] = [];
  let table: DatedTable | undefined;
  let usualFormat: DateFormat | undefined;
  let text: Line[] = [];
  const skipText = ({ skipped }: DatedTable) => text.forEach(({ row }) => skipped.push(row));

  for (let row = 0; row < grid.rows; row++) {
    if (table && text.length === 0 && usualFormat?.pattern.test(datePart(grid.cell(row, dateColumn)))) {
      table.rows.push(row);
      continue;
    }
    const line = lineAt(grid, row, dateColumn);
    const format = recognise(line.label);
    // A title may be a date too, but it has no numbers beside it and no header above it.
    const isData = format && (table || line.others.some(isNumber) || text.some((above) => isHeader(above, true)));
    if (!isData) {
      if (line.label || line.others.length > 0) text.push(line);
      checkLimit('rows without a date', text.length, grid.place(row));
      continue;
    }
    if (table && (text.length === 0 || continues(grid, table, text))) skipText(table);
    else tables.push((table = startTable(grid, dateColumn, text)));
    table.rows.push(row);
    usualFormat = format;
    text = [];
  }
  if (!table) return [];
  text.forEach((line) => refuseIfData(grid, line, true));
  skipText(table);
  // A line such as "As of,2020-01-31" above the header is not a table.
  const first = tables.findIndex(({ above, rows }) => above.length > 0 && rows.length > 1);
  return first > 0 && tables.slice(0, first).every(({ rows }) => rows.length < 5) ? tables.slice(first) : tables;
}
