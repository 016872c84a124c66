// A table as LaTeX with the rules of the booktabs package, to \input into a document.
import { spansOf } from './columns.js';
import { layOut, spanWidth, type FilledColumn, type PageFit, type SizedColumn } from './layout.js';
import { linesOf } from './line-breaks.js';
import { definitionsFor, latexText, tidied } from './latex-text.js';

/** A taller table might not fit on a page. */
const MOST_LINES = 32;

const alignmentOf = ({ format }: SizedColumn) => (format === 'text' ? 'l' : 'r');
const rowOf = (cells: readonly string[]) => `${cells.join(' & ')} \\\\`;

/** Several lines in one cell, level with the rest of the row at their top or their bottom. */
const stacked = (lines: readonly string[], alignment: string, level: 't' | 'b'): string =>
  lines.length === 1
    ? latexText(lines[0])
    : `\\begin{tabular}[${level}]{@{}${alignment}@{}}${lines.map(latexText).join('\\\\')}\\end{tabular}`;

export function latexOf(columns: readonly FilledColumn[]): string {
  const { size, parts } = layOut(
    columns.map((column) => ({ ...column, label: tidied(column.label), cells: column.cells.map(tidied) })),
  );
  const tables = parts.map((part) => tableOf(part, size)).join('\n\\par\\bigskip\n');
  const packages = tables.includes('\\begin{longtable}') ? 'booktabs,longtable' : 'booktabs';
  const body = size.command ? `{${size.command}\\setlength{\\tabcolsep}{${size.gap / 2}em}\n${tables}\\par}` : tables;
  return [`% Needs \\usepackage{${packages}}`, ...definitionsFor(tables), `${body}\n`].join('\n');
}

function tableOf(columns: readonly SizedColumn[], size: PageFit['size']): string {
  const headings = columns.map((column) => stacked(linesOf(column.label, column.width), alignmentOf(column), 'b'));
  const head = ['\\toprule', ...groupRows(columns, size), rowOf(headings), '\\midrule'];
  const rows = columns[0].cells.map((_, i) => columns.map(({ cells, width }) => linesOf(cells[i], width)));
  const body = rows.map((row) => rowOf(row.map((lines, j) => stacked(lines, alignmentOf(columns[j]), 't'))));
  const height = rows.reduce((total, row) => total + Math.max(...row.map(({ length }) => length)), 0);
  const alignment = `{@{}${columns.map(alignmentOf).join('')}@{}}`;
  if (height <= MOST_LINES)
    return [`\\noindent\\begin{tabular}${alignment}`, ...head, ...body, '\\bottomrule', '\\end{tabular}'].join('\n');
  // A longtable takes a number even without a caption.
  const end = '\\end{longtable}\\addtocounter{table}{-1}';
  return [`\\begin{longtable}${alignment}`, ...head, '\\endhead', '\\bottomrule', '\\endfoot', ...body, end].join('\n');
}

/** The headings that span columns, with the panel's name in the corner. */
function groupRows(columns: readonly SizedColumn[], size: PageFit['size']): string[] {
  if (columns.every(({ group }) => group === undefined)) return [];
  const corner = columns.find(({ panel }) => panel)?.panel ?? '';
  const rules: string[] = [];
  const cells = spansOf(columns).map((span, k) => {
    const [{ group }] = span;
    const lines = linesOf(tidied(group ?? (k === 0 ? corner : '')), spanWidth(span, size));
    if (group === undefined) return stacked(lines, 'l', 'b');
    const first = columns.indexOf(span[0]) + 1;
    const last = first + span.length - 1;
    const isAtEdge = last === columns.length;
    rules.push(`\\cmidrule(${isAtEdge ? 'l' : 'lr'}){${first}-${last}}`);
    return `\\multicolumn{${span.length}}{c${isAtEdge ? '@{}' : ''}}{${stacked(lines, 'c', 'b')}}`;
  });
  return [rowOf(cells), rules.join('')];
}
