// Finds the tables of dated rows in a grid, among titles, notes, empty rows and footers.
import { counted, InputError, listed, quoted } from '../../common/index.js';
import type { DateFormat } from '../cells/date-format.js';
import { datePart, dateRecogniser, type DateRecogniser } from '../cells/date-formats.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import type { Grid } from '../files/grid.js';
import type { ReadingNotes } from '../source/column.js';
import { findDate } from '../source/fields.js';
import { checkLimit } from '../source/limits.js';
import { nameKey } from '../source/names.js';
import type { ReadOptions } from '../source/schema.js';

export interface DatedRows {
  readonly dateColumn: number;
  /** The rows of text above the data, from any title down to the header. */
  readonly above: readonly number[];
  readonly rows: number[];
  /** Rows of text among and below the data. */
  readonly skipped: number[];
}

type GivenHeader = NonNullable<ReadOptions['header']>;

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
function continues(grid: Grid, { above, rows, dateColumn }: DatedRows, text: readonly Line[]): boolean {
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

function startTable(grid: Grid, dateColumn: number, text: readonly Line[]): DatedRows {
  const named = text.findLastIndex(
    (line) => headsDates(line) && line.others.length >= text[text.length - 1].others.length - 1,
  );
  const header = text.findLastIndex((line, i) => isHeader(line, named < 0 || i <= named));
  text.slice(header + 1).forEach((line) => refuseIfData(grid, line, header < 0));
  return { dateColumn, above: text.slice(0, header + 1).map(({ row }) => row), rows: [], skipped: [] };
}

/** Where the user has said which row is the header, any text between it and the data is left out. */
function startBelow(header: GivenHeader, grid: Grid, dateColumn: number, text: readonly Line[]): DatedRows {
  text.forEach((line) => refuseIfData(grid, line, true));
  return { dateColumn, above: header === 'none' ? [] : [header - 1], rows: [], skipped: text.map(({ row }) => row) };
}

function findTables(grid: Grid, dateColumn: number, recognise: DateRecogniser, header?: GivenHeader): DatedRows[] {
  const tables: DatedRows[] = [];
  let table: DatedRows | undefined;
  let usualFormat: DateFormat | undefined;
  let text: Line[] = [];
  const skipText = ({ skipped }: DatedRows) => text.forEach(({ row }) => skipped.push(row));

  for (let row = typeof header === 'number' ? header : 0; row < grid.rows; row++) {
    if (table && text.length === 0 && usualFormat?.pattern.test(datePart(grid.cell(row, dateColumn)))) {
      table.rows.push(row);
      continue;
    }
    const line = lineAt(grid, row, dateColumn);
    const format = recognise(line.label);
    // A title may be a date too, but it has no numbers beside it and no header above it.
    const isData =
      format && (table || header || line.others.some(isNumber) || text.some((above) => isHeader(above, true)));
    if (!isData) {
      if (line.label || line.others.length > 0) text.push(line);
      checkLimit('rows without a date', text.length, grid.place(row));
      continue;
    }
    if (table && (text.length === 0 || continues(grid, table, text))) skipText(table);
    else if (header && !table) tables.push((table = startBelow(header, grid, dateColumn, text)));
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
  return !header && first > 0 && tables.slice(0, first).every(({ rows }) => rows.length < 5)
    ? tables.slice(first)
    : tables;
}

/** The rows of the table that the user wants, or else of the first. */
export function pickRows(
  grid: Grid,
  dateColumn: number | undefined,
  options: ReadOptions,
  notes: ReadingNotes,
): DatedRows {
  const { table: wanted, dateFormat, header } = options;
  const tables = dateColumn === undefined ? [] : findTables(grid, dateColumn, dateRecogniser(dateFormat), header);
  if (tables.length === 0) {
    const cure = 'Each row needs a date with its year, and values. For unusual dates, set dateFormat.';
    throw new InputError('NO_DATES', `${grid.source} has no dated rows. ${cure}`);
  }
  const titleOf = ({ above }: DatedRows) => (above.length > 1 ? grid.cells(above[above.length - 2]) : []);
  const titles = tables.map((table) => titleOf(table).join(' ').trim());
  const byTitle = titles.findIndex((title) => nameKey(title).includes(nameKey(wanted ?? '')));
  const position = typeof wanted === 'number' ? wanted - 1 : byTitle;
  const answers = titles.map((title, i) => ({ value: i + 1, label: `${i + 1}${title && ` ${quoted(title)}`}` }));
  const choices = listed(answers.map(({ label }) => label));
  if (!tables[position]) {
    throw new InputError(
      'UNKNOWN_TABLE',
      `${grid.source} has no table ${quoted(`${wanted}`)}. Choose from ${choices}.`,
    );
  }
  if (tables.length > 1) notes.questions?.push({ key: 'table', answers, assumed: position + 1 });
  if (tables.length > 1 && wanted === undefined) {
    const message = `${grid.source} has ${tables.length} tables, and the first is read. Set table to choose from ${choices}.`;
    notes.warnings.push({ code: 'SEVERAL_TABLES', message });
  }
  const { rows, skipped } = tables[position];
  const undated = skipped.find((row) => grid.cells(row).slice(1).some(isNumber));
  if (undated !== undefined) {
    notes.warnings.push({
      code: 'UNDATED_ROW',
      message: `${grid.place(undated)} has numbers but no date, and is left out.`,
    });
  }
  if (wanted !== undefined) notes.detected.push(`the table from row ${rows[0] + 1}`);
  if (skipped.length > 0)
    notes.detected.push(`${counted(skipped.length, 'row')} of text left out, from row ${skipped[0] + 1}`);
  return tables[position];
}
