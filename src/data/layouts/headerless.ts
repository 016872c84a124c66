import { InputError } from '../../common/index.js';
import { findBars } from '../tables/bars.js';
import { findSymbolColumn } from '../tables/symbol-column.js';
import { defineLayout } from './layout.js';
import { readOneField } from './pick-field.js';

/** Rows with no header, as MetaTrader and Kraken write them. They are read where it is plain what each column is. */
export const headerless = defineLayout(25, (table) => {
  const { grid, options, notes } = table;
  if (table.unchecked.above.length > 0) return undefined;
  notes.detected.push('no header');
  if (findSymbolColumn(table)) return undefined;
  const fields = table.numeric;
  if (fields.length === 1) return readOneField(table, 'one asset', fields);
  if (options.header === 'none' || options.column !== undefined || findBars(table, fields).length === 1)
    return undefined;
  const problem = `${grid.place(table.dated.rows[0])}: the data start with no header above them`;
  const cure =
    'Add a row that names the columns, such as Date,AAPL,KO. Or set header: none if each column is an asset, or column to the one to read.';
  throw new InputError('NO_HEADER', `${problem}. ${cure}`);
});
