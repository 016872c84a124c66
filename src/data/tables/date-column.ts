import { InputError, quoted, suggest } from '../../common/index.js';
import { UNIX_TIMES } from '../cells/counted-dates.js';
import type { DateFormat } from '../cells/date-format.js';
import type { DateRecogniser } from '../cells/date-formats.js';
import type { Grid } from '../files/grid.js';
import { findDate, findNamed, findSymbol, mentionsDate } from '../source/fields.js';
import type { ReadOptions } from '../source/schema.js';

const SAMPLE_ROWS = 300;
const SAMPLE_COLUMNS = 40;
const DECISIVE_SCORE = 20;

/** A bare number such as 199501 may be a date in the first column, or under a header that says so. Few others end on a minute. */
function bareNumberScore(cell: string, format: DateFormat, column: number, header: readonly string[]): number {
  if (column === 0) return !header[0] ? 0.75 : findSymbol([header[0]]) === 0 ? 0 : 0.25;
  if (column === findDate(header)) return 0.5;
  if (mentionsDate(header[column] ?? '')) return 0.4;
  const isOnTheMinute =
    UNIX_TIMES.includes(format) && Math.round(3600 * (format.clockOf?.(cell).hour ?? NaN)) % 60 === 0;
  return isOnTheMinute ? 0.2 : 0;
}

/** The column that is headed as dates and holds them, or else the one that holds the most. */
function detect(grid: Grid, recognise: DateRecogniser, firstRow: number): number | undefined {
  const scores = new Array<number>(SAMPLE_COLUMNS).fill(0);
  const end = Math.min(grid.rows, firstRow + SAMPLE_ROWS);
  let header: string[] = [];
  let headed = -1;
  for (let row = firstRow; row < end && Math.max(...scores) < DECISIVE_SCORE; row++) {
    if (recognise(grid.cell(row, headed))?.weak === false) return headed;
    const cells = scores.map((_, column) => grid.cell(row, column));
    const formats = cells.map(recognise);
    formats.forEach((format, column) => {
      if (format) scores[column] += format.weak ? bareNumberScore(cells[column], format, column, header) : 1;
    });
    if (formats.some(Boolean)) continue;
    const all = grid.cells(row);
    if (findDate(all) >= 0 || (headed < 0 && cells[1])) [header, headed] = [cells, findDate(all)];
  }
  const best = Math.max(...scores);
  return best > 0 ? scores.indexOf(best) : undefined;
}

function columnNamed(grid: Grid, wanted: string | number, firstRow: number): number {
  const rows = Array.from({ length: Math.min(SAMPLE_ROWS, grid.rows - firstRow) }, (_, i) => firstRow + i);
  const widest = rows.reduce((best, row) => (grid.width(row) > grid.width(best) ? row : best), firstRow);
  if (typeof wanted === 'number' && wanted >= 1 && wanted <= grid.width(widest)) return wanted - 1;
  for (const row of rows) {
    const column = findNamed(grid.cells(row), wanted);
    if (column >= 0 && grid.width(row) > 1) return column;
  }
  const cure = suggest(String(wanted), grid.cells(widest).filter(Boolean));
  throw new InputError(
    'UNKNOWN_COLUMN',
    `${grid.source} has no column ${quoted(String(wanted))} for dateColumn. ${cure}`,
  );
}

export function findDateColumn(grid: Grid, recognise: DateRecogniser, { header, dateColumn }: ReadOptions) {
  const firstRow = typeof header === 'number' ? header - 1 : 0;
  if (firstRow >= grid.rows)
    throw new InputError('NO_HEADER', `${grid.source} has no row ${header} for header. Give the row's number, from 1.`);
  if (dateColumn !== undefined) return columnNamed(grid, dateColumn, firstRow);
  // The table may stand below a long text.
  const lastRows = Math.max(firstRow + SAMPLE_ROWS, grid.rows - SAMPLE_ROWS);
  return detect(grid, recognise, firstRow) ?? detect(grid, recognise, lastRows);
}
