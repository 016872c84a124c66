import { checkLimit } from '../source/limits.js';
import { Finder, Offsets } from './offsets.js';

const SPACE = 32;
const QUOTE = 34;
export const SEPARATORS = ['\t', ';', '|', ',', ' '];
export const SEPARATOR_NAMES = ['tabs', 'semicolons', 'bars', 'commas', 'spaces'];
const SAMPLE_LINES = 300;
const SAMPLE_CHARACTERS = 200_000;

export type CellTest = (cell: string) => unknown;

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

  constructor(
    readonly text: string,
    readonly separator: string,
    /** The file, as messages name it. */
    readonly source: string,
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

  static fromRows(rows: readonly (readonly string[])[], source: string): Grid {
    const quote = (cell: string) => (/["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    return new Grid(rows.map((row) => row.map(quote).join('\t')).join('\n'), '\t', source);
  }

  /** Splits on the separator that leaves the most rows with a cell that `isExpected`, such as a date. */
  static fromText(text: string, source: string, isExpected: CellTest): Grid {
    const lines = text.slice(0, SAMPLE_CHARACTERS).split(/\r\n?|\n/, SAMPLE_LINES);
    const sample = lines.map((line) => line.slice(0, 400)).join('\n');
    const scores = SEPARATORS.map((separator) => {
      const grid = new Grid(sample, separator, source);
      const rows = lines.map((_, row) => grid.cells(row));
      const score = rows.filter((cells) => cells.length > 1 && cells.some(isExpected)).length;
      // Titles and timestamps hold spaces too.
      return separator === ' ' ? score / 8 : score;
    });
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
    return row < this.rows ? this.firstCells.values[row + 1] - this.firstCells.values[row] : 0;
  }

  /** Where a cell that exists starts in `text`, inside any quotes. */
  start(row: number, column: number): number {
    return this.bounds.values[2 * (this.firstCells.values[row] + column)];
  }

  end(row: number, column: number): number {
    return this.bounds.values[2 * (this.firstCells.values[row] + column) + 1];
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

  /** The file and the row, counted as a spreadsheet counts. */
  place(row: number): string {
    return `${this.source}, row ${row + 1}`;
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
