// What a refusal shows, so that the user can see how a table was taken and say where things are.
import type { Grid } from '../files/grid.js';
import type { DatedRows } from './dated-rows.js';

const [MOST_ROWS, MOST_COLUMNS, WIDEST_CELL] = [5, 8, 20];

const shortened = (cell: string) =>
  (cell.length > WIDEST_CELL ? `${cell.slice(0, WIDEST_CELL - 1)}…` : cell).replace(/\p{C}/gu, ' ');

export function previewOf(grid: Grid, { above = [], rows = [], dateColumn }: Partial<DatedRows>): string {
  const first = Array.from({ length: Math.min(grid.rows, 100) }, (_, row) => row).filter((row) =>
    grid.cells(row).some(Boolean),
  );
  const shown = (rows.length > 0 ? [...above.slice(-2), ...rows.slice(0, 3)] : first).slice(0, MOST_ROWS);
  const width = Math.max(0, ...shown.map((row) => grid.width(row)));
  const columns = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, column) => column);
  const lines = [
    ['column', ...columns.map((column) => `${column + 1}${column === dateColumn ? ' (dates)' : ''}`)],
    ...shown.map((row) => [
      `row ${grid.origin(row, 0)[0] + 1}${row === above.at(-1) ? ' (header)' : ''}`,
      ...columns.map((column) => shortened(grid.cell(row, column))),
    ]),
  ];
  const widths = lines[0].map((_, j) => Math.max(...lines.map((cells) => cells[j].length)));
  const more = width > MOST_COLUMNS ? ' | …' : '';
  return [
    'The first rows, as they were understood:',
    ...lines.map((cells) => `  ${cells.map((cell, j) => cell.padEnd(widths[j])).join(' | ')}${more}`.trimEnd()),
  ].join('\n');
}

/** `key` is where the study names the file. Only the data's own keys are flags too. */
export const waysIn = (key: string): string =>
  'If that is wrong, say where things are with the keys header, dateColumn, assetColumn, column and transposed,\n' +
  (key === 'data'
    ? 'or with the flags --header, --date-column, --asset-column, --column and --transposed.'
    : `under ${key}. On the command line that is, for example, --set ${key}.transposed=true.`);
