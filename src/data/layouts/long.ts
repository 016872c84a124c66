import { quoted } from '../../common/index.js';
import { fieldsBeside, findSymbolColumn, rowsBySymbol } from '../tables/symbol-column.js';
import { defineLayout } from './layout.js';
import { readOneField } from './pick-field.js';

/** A row for each asset and date. */
export const long = defineLayout(40, (table) => {
  const symbol = findSymbolColumn(table);
  if (!symbol) return undefined;
  const split = () => rowsBySymbol(table, symbol);
  return readOneField(table, `long, with assets in ${quoted(symbol.name)}`, fieldsBeside(table, symbol), split);
});
