import type { Tabular } from '../../common/index.js';
import { formatRows } from '../../report/index.js';

/** Aligned columns: text to the left, numbers to the right. A heading may have several lines. */
export function formatTable({ columns, rows }: Tabular): string {
  const labels = columns.map(({ label }) => label.split('\n'));
  const height = Math.max(...labels.map(({ length }) => length));
  const headings = Array.from({ length: height }, (_, k) => labels.map((label) => label.at(k - height) ?? ''));
  const lines = [...headings, ...formatRows({ columns, rows })];
  const widths = columns.map((_, j) => lines.reduce((widest, line) => Math.max(widest, line[j].length), 0));
  const pad = (cell: string, j: number) =>
    columns[j].format === 'text' ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

/** A table that drops the `dispensable` columns, one by one, until it fits the terminal. */
export function fitTable(
  { columns, rows }: Tabular,
  dispensable: readonly string[],
  width = process.stdout.columns || Infinity,
): string {
  const text = formatTable({ columns, rows });
  if (dispensable.length === 0 || text.split('\n').every((line) => line.length <= width)) return text;
  const stays = (_: unknown, j: number) => columns[j].label !== dispensable[0];
  return fitTable(
    { columns: columns.filter(stays), rows: rows.map((row) => row.filter(stays)) },
    dispensable.slice(1),
    width,
  );
}
