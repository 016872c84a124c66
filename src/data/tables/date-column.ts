import type { DateRecogniser } from '../cells/date-formats.js';
import { findDate } from '../cells/fields.js';
import type { Grid } from '../files/grid.js';

const SAMPLE_ROWS = 300;
const SAMPLE_COLUMNS = 40;
const DECISIVE_SCORE = 20;

/** A bare number such as 199501 may be a date only in the first column, or under a header that says so. */
function bareNumberScore(column: number, header: readonly string[]): number {
  if (column === 0) return header[0] ? 0.25 : 0.75;
  return column === findDate(header) ? 0.5 : 0;
}

/** The column that is headed as dates and holds them, or else the one that holds the most. */
export function findDateColumn(grid: Grid, recognise: DateRecogniser): number | undefined {
  const scores = new Array<number>(SAMPLE_COLUMNS).fill(0);
  let header: string[] = [];
  let headed = -1;
  for (let row = 0; row < Math.min(grid.rows, SAMPLE_ROWS) && Math.max(...scores) < DECISIVE_SCORE; row++) {
    if (recognise(grid.cell(row, headed))?.weak === false) return headed;
    const formats = scores.map((_, column) => recognise(grid.cell(row, column)));
    formats.forEach((format, column) => {
      if (format) scores[column] += format.weak ? bareNumberScore(column, header.slice(0, SAMPLE_COLUMNS)) : 1;
    });
    const cells = grid.cells(row);
    if (!formats.some(Boolean) && findDate(cells) >= 0) [header, headed] = [cells, findDate(cells)];
  }
  const best = Math.max(...scores);
  return best > 0 ? scores.indexOf(best) : undefined;
}
