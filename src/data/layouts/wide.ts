import { listed } from '../../common/index.js';
import { readColumns } from '../tables/asset-columns.js';
import { defineLayout } from './layout.js';

/** A column for each asset: what a table is taken for if it is nothing else. */
export const wide = defineLayout(100, (table) => {
  const numeric = new Set(table.numeric);
  const words = table.named.filter((column) => !numeric.has(column)).map(({ name }) => name);
  const leftOut = words.length > 0 ? ` (left out, as text: ${listed(words)})` : '';
  const columns = readColumns(table, table.numeric, { isPresumed: true });
  return { description: `wide, a column for each asset${leftOut}`, columns };
});
