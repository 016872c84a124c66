import { dateRecogniser } from '../cells/date-formats.js';
import { Grid } from '../files/grid.js';
import { checkLimit } from '../source/limits.js';
import { defineLayout } from './layout.js';

/** A row for each asset. The table is turned, for the other layouts to read. */
export const datesAlongTop = defineLayout(10, ({ grid, options, notes }) => {
  const isDate = dateRecogniser(options.dateFormat);
  const header = grid.cells(0).slice(1).filter(Boolean);
  const across =
    header.length > 2 && header.every((cell) => cell.length > 5 && isDate(cell)) && !isDate(grid.cell(1, 0));
  if (!across) return undefined;
  checkLimit('assets', grid.rows, grid.source);
  checkLimit('cells', grid.rows * grid.width(0), grid.source);
  const rows = grid.cells(0).map((_, column) => Array.from({ length: grid.rows }, (_, row) => grid.cell(row, column)));
  notes.detected.push('dates along the top');
  return Grid.fromRows(rows, `${grid.source} (rows and columns swapped)`);
});
