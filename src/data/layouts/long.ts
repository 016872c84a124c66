import { InputError, quoted } from '../../common/index.js';
import { findSymbol, isField } from '../cells/fields.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { checkLimit } from '../source/limits.js';
import { nameKey } from '../source/names.js';
import type { AssetRows } from '../tables/asset-columns.js';
import type { NamedColumn } from '../tables/header.js';
import type { RawTable } from '../tables/raw-table.js';
import { defineLayout } from './layout.js';
import { readOneField } from './pick-field.js';

const SAMPLE_ROWS = 50;

/** The column that names each row's asset: known by its header, or by text beside dates that repeat. */
function findSymbolColumn({ grid, dated, named: columns }: RawTable): NamedColumn | undefined {
  const { rows, dateColumn } = dated;
  const sample = rows.slice(0, SAMPLE_ROWS);
  const holdsText = ({ index }: NamedColumn) =>
    sample.every((row) => !isNumber(grid.cell(row, index))) && sample.some((row) => !isMissing(grid.cell(row, index)));
  const datesRepeat = () => new Set(rows.map((row) => grid.cell(row, dateColumn))).size <= 0.75 * rows.length;
  const named: NamedColumn | undefined = columns[findSymbol(columns.map(({ name }) => name))];
  const isConstant = ({ index }: NamedColumn) =>
    rows.every((row) => grid.cell(row, index) === grid.cell(rows[0], index));
  if (named && (holdsText(named) || datesRepeat() || isConstant(named))) return named;
  const text = columns.find((column) => !isField(column.name) && holdsText(column));
  return text && datesRepeat() ? text : undefined;
}

/** The positions of each asset's rows. */
function rowsBySymbol({ grid, dated: { rows } }: RawTable, symbolColumn: number): AssetRows[] {
  const bySpelling = new Map<string, number[]>();
  const assets = new Map<string, AssetRows>();
  rows.forEach((row, i) => {
    const name = grid.cell(row, symbolColumn);
    let own = bySpelling.get(name);
    if (!own) {
      if (!name)
        throw new InputError(
          'NO_SYMBOL',
          `${grid.place(row)}: the asset's name is missing. Add it, or remove the row.`,
        );
      const asset = assets.get(nameKey(name)) ?? { name, own: [] };
      checkLimit('assets', assets.set(nameKey(name), asset).size, grid.source);
      bySpelling.set(name, (own = asset.own));
    }
    own.push(i);
  });
  return [...assets.values()];
}

/** A row for each asset and date. */
export const long = defineLayout(40, (table) => {
  const symbol = findSymbolColumn(table);
  if (!symbol) return undefined;
  const fields = table.withoutWords(table.named.filter((column) => column !== symbol));
  const split = () => rowsBySymbol(table, symbol.index);
  return readOneField(table, `long, with assets in ${quoted(symbol.name)}`, fields, split);
});
