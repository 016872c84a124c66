import type { TableCell, Tabular } from '../common/index.js';
import { latexOf } from './typeset/latex.js';
import { decimalsFor, formatCell } from './page/format.js';
import { panelsOf, type TypesetTable } from './typeset/columns.js';

/** Each cell as people read it, with one number of decimals down a column. */
export function formatRows({ columns, rows }: Tabular): string[][] {
  const cellsOf = (column: number) => rows.map((row) => row[column]);
  const decimals = columns.map((column, j) => column.decimals ?? decimalsFor(cellsOf(j), column.format));
  return rows.map((row) => row.map((cell, j) => formatCell(cell, columns[j].format, decimals[j])));
}

/** A spreadsheet takes text that starts so for a formula. */
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

function csvCell(cell: TableCell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers in full, percentages as fractions, and an undefined figure as an empty cell. */
export function toCsv({ columns, rows }: Tabular): string {
  return [columns.map(({ label }) => label), ...rows].map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}

/** Each column with its cells as people read them. */
function filledColumns(table: TypesetTable) {
  const rows = formatRows(table);
  const isMarked = table.columns.some(({ namesRow }) => namesRow);
  return table.columns.map((column, j) => ({
    ...column,
    namesRow: isMarked ? column.namesRow : j === 0,
    cells: rows.map((row) => row[j]),
  }));
}

const markdownText = (text: string) => text.replace(/[\r\n]+/g, ' ').replace(/[\\`*_[\]<>|~&$]/g, '\\$&');

export function toMarkdown(table: TypesetTable): string {
  const columns = filledColumns(table).map(({ cells, ...column }, j) => ({
    ...column,
    lines: [
      markdownText([column.panel, column.group, column.label].filter(Boolean).join(' ')),
      column.format === 'text' ? ':--' : '--:',
      ...cells.map((cell, i) => (typeof table.rows[i][j] === 'string' ? markdownText(cell) : cell.replace('−', '-'))),
    ],
  }));
  return panelsOf(columns)
    .map((panel) => panel[0].lines.map((_, i) => `| ${panel.map(({ lines }) => lines[i]).join(' | ')} |\n`).join(''))
    .join('\n');
}

/** A wide table is split into several, and a long one runs over pages. */
export const toLatex = (table: TypesetTable): string => latexOf(filledColumns(table));
