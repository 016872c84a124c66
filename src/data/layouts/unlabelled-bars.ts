import { listed } from '../../common/index.js';
import { nameKey } from '../source/names.js';
import { findBars } from '../tables/bars.js';
import { defineLayout } from './layout.js';
import { readOneField } from './pick-field.js';

/** One asset's open, high, low and close, under headers in a language that is not known, or under none. */
export const unlabelledBars = defineLayout(70, (table) => {
  const { numeric, options } = table;
  const chosen = new Set(options.assets?.map(nameKey));
  if ((options.kind ?? 'prices') !== 'prices' || numeric.some(({ name }) => chosen.has(nameKey(name))))
    return undefined;
  const found = findBars(table, numeric);
  if (found.length !== 1) return undefined;
  const fields = listed(numeric.map(({ name }) => name));
  return readOneField(table, `one asset with the fields ${fields} (if they are assets, list them in assets)`, numeric);
});
