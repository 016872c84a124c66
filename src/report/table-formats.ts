import type { TableCell, Tabular } from '../common/index.js';
import { decimalsFor, formatCell, MISSING } from './page/format.js';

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

/** The header and the rows for a typeset format, which treats text and figures differently. */
function typeset(table: Tabular, text: (cell: string) => string, figure: (cell: string) => string): string[][] {
  const oneLine = (cell: string) => text(cell.replace(/[\r\n]+/g, ' '));
  const rows = formatRows(table).map((row, i) =>
    row.map((cell, j) => (typeof table.rows[i][j] === 'string' ? oneLine(cell) : figure(cell))),
  );
  return [table.columns.map(({ label }) => oneLine(label)), ...rows];
}

export function toMarkdown(table: Tabular): string {
  const [header, ...rows] = typeset(
    table,
    (text) => text.replace(/[\\`*_[\]<>|~&$]/g, '\\$&'),
    (figure) => figure.replace('−', '-'),
  );
  const rule = table.columns.map(({ format }) => (format === 'text' ? ':--' : '--:'));
  return [header, rule, ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
}

/** A bare `[` or `*` at the start of a row would be read as part of the `\\` before it. */
const LATEX_SPELLINGS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '[': '{[}',
  '*': '{*}',
  '−': '$-$',
  [MISSING]: '--',
};

const latexText = (text: string): string =>
  text.replace(/[\\~^<>|[*−–&%$#_{}]/g, (character) => LATEX_SPELLINGS[character] ?? `\\${character}`);

/** A `tabular` with the rules of the booktabs package. */
export function toLatex(table: Tabular): string {
  const [header, ...rows] = typeset(table, latexText, latexText).map((row) => `${row.join(' & ')} \\\\`);
  const alignment = table.columns.map(({ format }) => (format === 'text' ? 'l' : 'r')).join('');
  const body = ['\\toprule', header, '\\midrule', ...rows, '\\bottomrule'];
  return [`\\begin{tabular}{${alignment}}`, ...body, '\\end{tabular}\n'].join('\n');
}
