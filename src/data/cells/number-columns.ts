import { InputError, quoted } from '../../common/index.js';
import type { Grid } from '../files/grid.js';
import { marksThatFit, parseNumber, plainNumber, type Decimal } from './numbers.js';

export interface NumberColumn {
  readonly index: number;
  /** NaN where missing, and NOT_A_NUMBER for text. */
  readonly values: Float64Array;
  /** 1 where the cell has a % sign. Absent where none has. */
  percentSigns?: Uint8Array;
  readonly decimal: Decimal;
}

/** Rows are turned into columns this many at a time, so that both stay in the processor's cache. */
const BLOCK_ROWS = 32;

/** A lead of this many cells settles a column. A later cell that disagrees is then refused by name. */
const DECISIVE_LEAD = 8;
const VOTING_ROWS = 200;

/** As in a volume of 8,73M. */
const MULTIPLE = /(?<=\d) ?(?:[KMBT]|Mio\.?|Mrd\.?)$/;

/** The mark that a column's cells prove, if any do: 1,234 alone proves neither. */
function provenMark(grid: Grid, rows: readonly number[], column: number): Decimal | undefined {
  let lead = 0;
  let first: Decimal | undefined;
  for (let i = 0; i < rows.length && Math.abs(lead) < DECISIVE_LEAD; i++) {
    const cell = grid.cell(rows[i], column);
    const marks = /[.,]/.test(cell) ? marksThatFit(cell.replace(MULTIPLE, '')) : [];
    if (marks.length !== 1) continue;
    first ??= marks[0];
    lead += marks[0] === 'point' ? 1 : -1;
  }
  return lead === 0 ? first : lead > 0 ? 'point' : 'comma';
}

/** The mark that the columns prove, if those that prove one agree. */
function agreedMark(proven: readonly (Decimal | undefined)[]): Decimal | undefined {
  const [only, other] = new Set(proven.filter(Boolean));
  return other ? undefined : only;
}

/** The votes of all the file's columns, read or not. A date such as 1990.05 or a time such as 9.30 has none. */
function markOfFile({ whole }: Grid, rows: readonly number[]): Decimal | undefined {
  const sample = rows.filter((_, i) => i % Math.ceil(rows.length / VOTING_ROWS) === 0);
  const isDateOrTime = (cell: string) => /^(\d{4}[.,][01]\d?|[01]\d\.\d{4}|0\d\.\d\d)$/.test(cell);
  const voters = [...whole.cells(rows[0]).keys()].filter(
    (j) => !sample.every((row) => isDateOrTime(whole.cell(row, j))),
  );
  return agreedMark(voters.map((column) => provenMark(whole, sample, column)));
}

/** For a column of nothing but whole numbers and the likes of 1,234, where no other column tells either. */
function customaryMark(grid: Grid, rows: readonly number[], column: number): Decimal {
  const numbers = rows.filter((row) => marksThatFit(grid.cell(row, column)).length > 0);
  const marked = numbers.filter((row) => /[.,]/.test(grid.cell(row, column)));
  if (marked.length === 0) return 'point';
  const cell = grid.cell(marked[0], column);
  const semicolons = grid.separator === ';';
  const alwaysMarked = marked.length === numbers.length;
  // 998 beside 1.002 is a price that crosses a thousand.
  const hasHundreds = () => numbers.some((row) => /^\d{3}$/.test(grid.cell(row, column)));
  const crosses = () => hasHundreds() && marked.every((row) => /^\d\./.test(grid.cell(row, column)));
  if (cell.includes('.') && (alwaysMarked || (!semicolons && !crosses()))) return 'point';
  if (cell.includes(',') && semicolons && alwaysMarked) return 'comma';
  if (cell.includes(',') && grid.separator === ',' && !alwaysMarked) return 'point';
  throw new InputError(
    'AMBIGUOUS_NUMBERS',
    `${grid.cellPlace(marked[0], column)}: ${quoted(cell)} may have decimals or thousands, and no other ` +
      'number settles it. Set decimal to point or comma.',
  );
}

function decimalMarks(grid: Grid, rows: readonly number[], columns: readonly number[]): Decimal[] {
  if (grid.separator === ',' && !grid.text.includes('"')) return columns.map(() => 'point');
  const proven = columns.map((column) => provenMark(grid, rows, column));
  const hasMarks = (column: number) => rows.some((row) => /[.,]/.test(grid.cell(row, column)));
  const open = new Set(columns.filter((column, j) => !proven[j] && hasMarks(column)));
  const shared = agreedMark(proven) ?? (open.size > 0 ? markOfFile(grid, rows) : 'point');
  return columns.map((column, j) => proven[j] ?? shared ?? customaryMark(grid, rows, column));
}

function readBlock(grid: Grid, rows: readonly number[], first: number, into: NumberColumn): void {
  const [column, last] = [into.index, Math.min(first + BLOCK_ROWS, rows.length)];
  const markCode = (into.decimal === 'point' ? '.' : ',').charCodeAt(0);
  for (let i = first; i < last; i++) {
    const row = rows[i];
    const isEmpty = column >= grid.width(row) || grid.start(row, column) === grid.end(row, column);
    let value = isEmpty ? NaN : plainNumber(grid.text, grid.start(row, column), grid.end(row, column), markCode);
    if (Number.isNaN(value) && !isEmpty) {
      const cell = grid.cell(row, column);
      value = parseNumber(cell, into.decimal);
      if (cell.includes('%')) (into.percentSigns ??= new Uint8Array(rows.length))[i] = 1;
    }
    into.values[i] = value;
  }
}

/** Reads columns of numbers, each with the one decimal mark that suits all of it. */
export function readNumberColumns<Picked extends { readonly index: number }>(
  grid: Grid,
  rows: readonly number[],
  columns: readonly Picked[],
  decimal?: Decimal,
): (Picked & NumberColumn)[] {
  const indices = columns.map(({ index }) => index);
  const marks = decimal ? indices.map(() => decimal) : decimalMarks(grid, rows, indices);
  const read = indices.map((index, j) => ({ index, values: new Float64Array(rows.length), decimal: marks[j] }));
  for (let first = 0; first < rows.length; first += BLOCK_ROWS)
    for (const into of read) readBlock(grid, rows, first, into);
  return read.map((numbers, j) => ({ ...columns[j], ...numbers }));
}
