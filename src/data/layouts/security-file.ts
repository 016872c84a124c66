// What the extracts of CRSP and Compustat share: a row for each security and date, with factors beside the values.
import { quoted } from '../../common/index.js';
import { readNumberColumns } from '../cells/number-columns.js';
import type { SourceColumn } from '../source/column.js';
import { findHeader, findNamed } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import { readColumns, type AssetRows } from '../tables/asset-columns.js';
import type { NamedColumn } from '../tables/header.js';
import type { RawTable } from '../tables/raw-table.js';

/** One security's column, whose values may be corrected in place. */
export interface Security {
  readonly column: SourceColumn;
  /** The positions of its values, in order of date. */
  readonly inOrder: readonly number[];
  /** Its numbers in another field: NaN where there is none, or a letter in place of one. */
  numbersIn(field: NamedColumn): Float64Array;
}

/** The first of the vendor's `keys` that the table has. */
export function fieldOf({ dated: { header } }: RawTable, keys: readonly string[]): NamedColumn | undefined {
  const index = findHeader(header, keys);
  return index < 0 ? undefined : { index, name: header[index] };
}

/** The field to read, unless the user names one that is none of the vendor's prices and returns. */
export function valueField(table: RawTable, prices: readonly string[], returns: readonly string[]) {
  const { column, kind } = table.options;
  const { header } = table.dated;
  const keys = kind === 'returns' ? returns : [...prices, ...returns];
  const given =
    column === undefined ? undefined : headerKey(header[findNamed(header, column)] ?? header[Number(column) - 1] ?? '');
  const field = fieldOf(table, given === undefined ? keys : [...prices, ...returns].filter((key) => key === given));
  return field && { ...field, isPrice: prices.includes(headerKey(field.name)) };
}

export function readSecurities(table: RawTable, field: NamedColumn, assets?: AssetRows[]): Security[] {
  const { grid, dated, options } = table;
  const split = assets ?? [{ name: table.name, own: [...dated.rows.keys()] }];
  const read = new Map<number, Float64Array>();
  const allOf = ({ index }: NamedColumn) => {
    const values = read.get(index) ?? readNumberColumns(grid, dated.rows, [{ index }], options.decimal)[0].values;
    read.set(index, values);
    return values;
  };
  return readColumns(table, [field], { split: () => split }).map((column, k) => {
    const { dates } = column;
    const numbersIn = (other: NamedColumn) => {
      const all = allOf(other);
      return Float64Array.from(split[k].own, (i) => (Number.isFinite(all[i]) ? all[i] : NaN));
    };
    return {
      column,
      numbersIn,
      inOrder: [...dates.keys()].sort((a, b) => (dates[a] < dates[b] ? -1 : dates[a] > dates[b] ? 1 : 0)),
    };
  });
}

/** Multiplies each price by its factor to the `power`. Where a factor is missing, the nearest earlier one holds, or else the first. */
export function applyFactor(
  { column: { values }, inOrder, numbersIn }: Security,
  field: NamedColumn,
  power: 1 | -1,
): void {
  const factors = numbersIn(field);
  let factor = factors[inOrder.find((i) => factors[i] > 0) ?? -1] ?? 1;
  for (const i of inOrder) {
    if (factors[i] > 0) factor = factors[i];
    values[i] = power > 0 ? values[i] * factor : values[i] / factor;
  }
}

export function warnOfSplits({ grid, notes }: RawTable, field: NamedColumn, cure: string): void {
  const message = `${grid.source}: ${quoted(field.name)} is not adjusted, so a split counts as a loss. ${cure}`;
  notes.warnings.push({ code: 'NOT_ADJUSTED', message });
}
