import { checkLimit } from '../source/limits.js';
import { Finder, Offsets } from './offsets.js';

const SPACE = 32;
const QUOTE = 34;
export const SEPARATORS = ['\t', ';', '|', ',', ' '];
export const SEPARATOR_NAMES = ['tabs', 'semicolons', 'bars', 'commas', 'spaces'];
const SAMPLE_LINES = 300;
const SAMPLE_CHARACTERS = 200_000;

export type CellTest = (cell: string) => unknown;

/** Where a cell of a rearranged grid stands in the file, as its row and its column. */
export type Origin = (row: number, column: number) => readonly [number, number];

/** A row with tabs between its cells. */
export const rowAsText = (cells: readonly string[]): string =>
  cells.map((cell) => (/["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join('\t');

/** For each separator, how many of the lines it leaves with a cell that `isExpected`. */
function separatorScores(lines: readonly string[], source: string, isExpected: CellTest): number[] {
  const sample = lines.map((line) => line.slice(0, 400)).join('\n');
  return SEPARATORS.map((separator) => {
    if (!sample.includes(separator)) return 0;
    const grid = new Grid(sample, separator, source);
    const score = lines.filter((_, row) => grid.width(row) > 1 && grid.someCell(row, isExpected)).length;
    // Titles and timestamps hold spaces too.
    return separator === ' ' ? score / 8 : score;
  });
}

/**
 * Delimited text (RFC 4180, with any line ending) as rows of cells. A cell is only a pair of offsets into the text:
 * making a string of each, as CSV libraries do, costs several times more than all the rest of reading.
 */
export class Grid {
  private readonly bounds: Offsets;
  private readonly firstCells = new Offsets();
  private readonly separators: Finder;
  private readonly lineFeeds: Finder;
  private readonly returns: Finder;
  private firstColumn = 0;
  private mostColumns = 2 ** 30;
  /** The grid that this one is a slice of, or else itself. */
  readonly whole: Grid = this;

  constructor(
    readonly text: string,
    readonly separator: string,
    /** The file, as messages name it. */
    readonly source: string,
    readonly origin: Origin = (row, column) => [row, column],
  ) {
    this.bounds = new Offsets(text.length);
    this.separators = new Finder(text, separator);
    this.lineFeeds = new Finder(text, '\n');
    this.returns = new Finder(text, '\r');
    this.firstCells.push(0);
    for (let at = 0; at < text.length;) {
      at = this.scanRow(at);
      this.firstCells.push(this.bounds.length / 2);
      checkLimit('rows', this.rows, source);
      checkLimit('columns', this.width(this.rows - 1), source);
    }
  }

  static fromRows(rows: readonly (readonly string[])[], source: string, origin?: Origin): Grid {
    return new Grid(rows.map(rowAsText).join('\n'), '\t', source, origin);
  }

  /** Splits on the separator that leaves the most rows with a cell that `isExpected`, such as a date. */
  static fromText(text: string, source: string, isExpected: CellTest): Grid {
    const lines = text.slice(0, SAMPLE_CHARACTERS).split(/\r\n?|\n/, SAMPLE_LINES);
    let scores = separatorScores(lines, source, isExpected);
    // The table may stand below a long text.
    if (Math.max(...scores) < SAMPLE_LINES / 8 && lines.length === SAMPLE_LINES) {
      const last = text
        .slice(-SAMPLE_CHARACTERS)
        .split(/\r\n?|\n/)
        .slice(-SAMPLE_LINES);
      scores = separatorScores(last, source, isExpected).map((score, k) => score + scores[k]);
    }
    const best = Math.max(...scores);
    // A spreadsheet that took each line for one cell has saved it in quotes.
    if (best === 0 && /^"[^"\n]*[,;][^"\n]*"$/.test(lines[0])) {
      return Grid.fromText(text.replace(/^"(.*)"$/gm, '$1').replaceAll('""', '"'), source, isExpected);
    }
    return new Grid(text, best === 0 ? ',' : SEPARATORS[scores.indexOf(best)], source);
  }

  get rows(): number {
    return this.firstCells.length - 1;
  }

  width(row: number): number {
    if (!(row < this.rows)) return 0;
    const cells = this.firstCells.values[row + 1] - this.firstCells.values[row] - this.firstColumn;
    return cells < 0 ? 0 : cells < this.mostColumns ? cells : this.mostColumns;
  }

  /** Where a cell that exists starts in `text`, inside any quotes. */
  start(row: number, column: number): number {
    return this.bounds.values[2 * (this.firstCells.values[row] + this.firstColumn + column)];
  }

  end(row: number, column: number): number {
    return this.bounds.values[2 * (this.firstCells.values[row] + this.firstColumn + column) + 1];
  }

  /** A cell's trimmed text: empty past the row's end. */
  cell(row: number, column: number): string {
    if (column < 0 || column >= this.width(row)) return '';
    const raw = this.text.slice(this.start(row, column), this.end(row, column)).trim();
    if (!/["'\u200b\ufeff]/.test(raw)) return raw;
    // ="007" and '007 are how spreadsheets keep a value as text.
    return raw
      .replaceAll('""', '"')
      .replace(/[\u200b\ufeff]/g, '')
      .replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2')
      .trim();
  }

  cells(row: number): string[] {
    return Array.from({ length: this.width(row) }, (_, column) => this.cell(row, column));
  }

  someCell(row: number, test: CellTest): boolean {
    for (let column = 0; column < this.width(row); column++) if (test(this.cell(row, column))) return true;
    return false;
  }

  /** The columns from `first` to just before `end`, without a copy. */
  slice(first: number, end: number): Grid {
    const origin: Origin = (row, column) => this.origin(row, first + column);
    const view = { firstColumn: this.firstColumn + first, mostColumns: end - first, origin };
    return Object.assign(Object.create(Grid.prototype) as Grid, this, view);
  }

  /** The file and the row, counted as a spreadsheet counts. In a table that was turned, the row was a column. */
  place(row: number): string {
    const [[fileRow, fileColumn], [nextRow]] = [this.origin(row, 0), this.origin(row, 1)];
    return `${this.source}, ${nextRow === fileRow ? `row ${fileRow + 1}` : `column ${fileColumn + 1}`}`;
  }

  cellPlace(row: number, column: number): string {
    const [fileRow, fileColumn] = this.origin(row, column);
    return `${this.source}, row ${fileRow + 1}, column ${fileColumn + 1}`;
  }

  /** Records one row's cells, and gives the start of the next row. */
  private scanRow(from: number): number {
    const { text, bounds, separator, separators } = this;
    let rowEnd = this.rowEnd(from);
    for (let at = from; ; at++) {
      while (at < rowEnd && text.charCodeAt(at) === SPACE) at++;
      const closing = at < rowEnd && text.charCodeAt(at) === QUOTE ? this.closingQuote(at) : -1;
      if (closing > rowEnd) rowEnd = this.rowEnd(closing);
      const start = closing < 0 ? at : at + 1;
      at = Math.min(separators.next(Math.max(at, closing)), rowEnd);
      if (separator !== ' ' || at > start) {
        bounds.push(start);
        bounds.push(closing < 0 ? at : closing);
      }
      if (bounds.length % 2 ** 16 === 0) checkLimit('cells', bounds.length / 2, this.source);
      if (at === rowEnd) return at + (text.startsWith('\r\n', at) ? 2 : 1);
    }
  }

  private rowEnd(from: number): number {
    return Math.min(this.lineFeeds.next(from), this.returns.next(from));
  }

  /** −1 where the quote does not enclose a whole cell, and so is only text. */
  private closingQuote(opening: number): number {
    const { text, separator } = this;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    if (closing < 0) return -1;
    let next = closing + 1;
    while (separator !== ' ' && text[next] === ' ') next++;
    return next === text.length || text[next] === separator || text[next] === '\n' || text[next] === '\r'
      ? closing
      : -1;
  }
}
