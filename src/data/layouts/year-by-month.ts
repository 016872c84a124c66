import { InputError, listed } from '../../common/index.js';
import { monthOf } from '../cells/months.js';
import { isMissing } from '../cells/numbers.js';
import { Grid } from '../files/grid.js';
import { findDate } from '../source/fields.js';
import type { NamedColumn } from '../tables/header.js';
import type { RawTable } from '../tables/raw-table.js';
import { findSymbolColumn } from '../tables/symbol-column.js';
import { defineLayout } from './layout.js';

/** MAR, MAY and DEC are tickers too. */
const FEWEST_MONTHS = 6;
const YEAR = /^(1[6-9]|2[01])\d\d$/;
const INITIALS = 'JFMAMJJASOND';

type PeriodColumn = NamedColumn & { readonly month: number };

function monthIn(name: string, allNumbers: boolean): number {
  const number = /^M(\d\d?)$|^(\d\d?) ?[月월]$/.exec(name);
  if (number) return Number(number[1] ?? number[2]);
  if (/^\d\d?$/.test(name)) return allNumbers ? Number(name) : 0;
  return /^\p{L}{3,}\.?( ?\(?%\)?)?$/u.test(name) ? monthOf(name) : 0;
}

/** The columns that are months or quarters, each with the month in which it ends. */
function periodColumns({ dated: { header, dateColumn } }: RawTable): PeriodColumn[] {
  const columns = header.map((name, index) => ({ name, index })).filter(({ index }) => index !== dateColumn);
  const names = columns.map(({ name }) => name);
  const runFrom = (run: readonly string[]) =>
    names.findIndex((_, first) => run.every((name, i) => names[first + i] === name));
  const initials = runFrom([...INITIALS]);
  if (initials >= 0) return columns.slice(initials, initials + 12).map((column, i) => ({ ...column, month: i + 1 }));
  // Q1 to Q4 are quartiles too, and 1 to 12 are portfolios, but those have no total.
  const quarters = runFrom(['Q1', 'Q2', 'Q3', 'Q4']);
  const hasTotal = /^(ytd|year|annual|total|fy|full year)$/i.test(names.findLast(Boolean) ?? '');
  const allNumbers =
    names.includes('12') && !names.includes('13') && (hasTotal || findDate([header[dateColumn]]) === 0);
  const months = columns
    .map((column) => ({ ...column, month: monthIn(column.name, allNumbers) }))
    .filter(({ month }) => month >= 1 && month <= 12);
  if (new Set(months.map(({ month }) => month)).size >= FEWEST_MONTHS) return months;
  if (quarters < 0 || !hasTotal) return [];
  return columns.slice(quarters, quarters + 4).map((column, i) => ({ ...column, month: 3 * (i + 1) }));
}

/** A fact sheet: a row for each year and a column for each month. It is unrolled, for the other layouts to read. */
export const yearByMonth = defineLayout(22, (table) => {
  const { grid, notes } = table;
  const { rows, above, dateColumn } = table.unchecked;
  if (above.length === 0 || !YEAR.test(grid.cell(rows[0], dateColumn))) return undefined;
  const periods = periodColumns(table);
  if (periods.length === 0) return undefined;
  const directions = periods.slice(1).map(({ month }, i) => Math.sign(month - periods[i].month));
  if (new Set(directions).size > 1) {
    const problem = `${grid.source} has a row for each year, but its months run ${listed(periods.map(({ name }) => name))}`;
    const cure = 'Put each calendar year in a row, from January to December, or give each month a row with its date.';
    throw new InputError('BAD_DATE', `${problem}, so the year of each month is not clear. ${cure}`);
  }
  const symbol = findSymbolColumn(table);
  const cells = rows
    .flatMap((row) => periods.map(({ index, month }) => ({ row, index, month })))
    .filter(({ row, index }) => !isMissing(grid.cell(row, index)));
  const lines = cells.map(({ row, index, month }) => [
    `${grid.cell(row, dateColumn)}-${String(month).padStart(2, '0')}`,
    symbol ? grid.cell(row, symbol.index) : table.name,
    grid.cell(row, index),
  ]);
  const unrolled = Grid.fromRows([['Date', 'Asset', 'Value'], ...lines], grid.source, (line) =>
    grid.origin(cells[line - 1]?.row ?? above[0], cells[line - 1]?.index ?? 0),
  );
  const used = new Set([dateColumn, symbol?.index, ...periods.map(({ index }) => index)]);
  const others = table.dated.header.filter((name, index) => name && !used.has(index));
  const leftOut = others.length > 0 ? ` (left out: ${listed(others)})` : '';
  notes.detected.push(
    `a row for each year and a column for each ${periods.length === 4 ? 'quarter' : 'month'}${leftOut}`,
  );
  const keys = { header: 1, dateColumn: 1, assetColumn: 2, column: undefined, table: undefined, dateFormat: undefined };
  return [table.rearranged(unrolled, keys)];
});
