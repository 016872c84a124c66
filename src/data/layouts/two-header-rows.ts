import { findDate, findNamed, isField } from '../source/fields.js';
import { defineLayout } from './layout.js';
import { readFieldOfEach } from './pick-field.js';

/** One header row of assets and one of fields, in either order, as yfinance writes. Merged cells run rightwards. */
export const twoHeaderRows = defineLayout(30, (table) => {
  const { above, dateColumn } = table.dated;
  if (above.length < 2) return undefined;
  const [lower, next, third] = [1, 2, 3].map((back) => table.grid.cells(above[above.length - back]));
  // Bloomberg's add-in names each field twice: Last Price above PX_LAST.
  const isAllFields = (row: string[]) => row.every((cell, index) => index === dateColumn || isField(cell));
  const upper = above.length > 2 && isAllFields(lower) && isAllFields(next) ? third : next;
  const indices = [...lower.keys()].filter((index) => index !== dateColumn && lower[index]);
  if (!upper[indices[0]]) return undefined;
  const mayBeTitle = upper.filter(Boolean).length <= 2;
  for (let index = indices[0]; index < lower.length; index++) upper[index] ||= upper[index - 1];

  const namesAssets = (row: string[]) => /^(ticker|symbol)s?$/i.test(row[dateColumn]);
  const { column } = table.options;
  const holdsGiven = (row: string[]) =>
    typeof column === 'string' && findNamed(row, column) >= 0 && ![upper, lower].some((other) => other.some(isField));
  const namesFields = (row: string[]) =>
    !namesAssets(row) &&
    (indices.filter((index) => isField(row[index])).length > indices.length / 2 || holdsGiven(row));
  if (namesFields(upper) === namesFields(lower)) return undefined;
  const [fields, assets] = namesFields(upper) ? [upper, lower] : [lower, upper];
  const columns = indices.map((index) => ({ index, name: assets[index], field: fields[index] }));
  // Beside the fields of a single asset, the other row may hold a title or units.
  const isSingle = new Set(columns.map(({ field }) => field)).size === columns.length;
  const isDecoration = assets === upper ? mayBeTitle : findDate(upper) === dateColumn;
  const hasOneName = columns.length > 1 && assets === lower && columns.every(({ name }) => name === columns[0].name);
  if (isSingle && isDecoration && !hasOneName && !namesAssets(assets)) return undefined;
  return readFieldOfEach(table, 'assets and fields in two header rows', columns, true);
});
