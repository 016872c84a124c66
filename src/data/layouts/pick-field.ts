// For the layouts in which an asset has several fields, such as Open, Close and Volume.
import { fileName, InputError, listed, quoted, suggest } from '../../common/index.js';
import { findTraded, findValue, isField, isUnadjustedClose } from '../cells/fields.js';
import { headerKey } from '../source/names.js';
import type { ReadOptions } from '../source/schema.js';
import { readColumns, type RowSplit, type ValueColumn } from '../tables/asset-columns.js';
import type { RawTable } from '../tables/raw-table.js';
import type { LaidOut } from './layout.js';

export type FieldColumn = ValueColumn & { readonly field: string };

/** The ticker in a file's name, without what vendors add to it. */
function tickerOf(path: string): string {
  const stem = fileName(path).replace(/(\.(csv|tsv|txt|dat|prn|xlsx|xlsm|gz|zip))+$/i, '');
  const stooq = /^([^_]+)_([a-z]{2})_[dwmqy]$/.exec(stem);
  if (stooq) return `${stooq[1]}.${stooq[2]}`.toUpperCase();
  return stem.replace(/( Stock Price History| Historical Data)?( \(\d+\))?$/i, '') || stem;
}

function pickField(columns: readonly FieldColumn[], options: ReadOptions, source: string): FieldColumn {
  const fields = columns.map(({ field }) => field);
  const position = findValue(fields, options);
  const { column } = options;
  if (position < 0 && column !== undefined) {
    throw new InputError('UNKNOWN_COLUMN', `${source} has no column ${quoted(column)}. ${suggest(column, fields)}`);
  }
  if (position < 0 && columns.length !== 1) {
    throw new InputError(
      'NO_VALUES',
      `${source}: it is not clear which of ${listed(fields)} to read. Name it with column.`,
    );
  }
  const twins = fields.filter((field) => position >= 0 && headerKey(field) === headerKey(fields[position]));
  if (twins.length > 1 && twins.filter((field) => field === column).length !== 1) {
    throw new InputError(
      'REPEATED_ASSET',
      `${source} has the columns ${listed(twins)} for one asset. Name each after its asset, or remove all but one.`,
    );
  }
  const picked = Math.max(position, 0);
  const traded = findTraded(fields, fields[picked]);
  return { ...columns[picked], traded: traded < 0 ? undefined : columns[traded].index };
}

function read(table: RawTable, layout: string, picked: FieldColumn[], bars: boolean, split?: RowSplit): LaidOut {
  const [{ field }] = picked;
  const caveat = bars && isUnadjustedClose(field) ? ', which may not be adjusted for dividends' : '';
  const description = `${layout}; values from ${quoted(field)}${caveat}`;
  return { description, columns: readColumns(table, picked, { bars, split }) };
}

/** Reads one field of each asset that the columns name. */
export function readFieldOfEach(table: RawTable, layout: string, columns: FieldColumn[], areBars = false): LaidOut {
  const byAsset = new Map<string, FieldColumn[]>();
  for (const column of columns) byAsset.set(column.name, [...(byAsset.get(column.name) ?? []), column]);
  const picked = [...byAsset].map(([name, own]) => pickField(own, table.options, `${table.grid.source} (${name})`));
  return read(table, layout, picked, areBars || picked.length < columns.length);
}

/** Reads one of the columns, whose headers are fields: for the asset in the file's name, or for each of `split`. */
export function readOneField(table: RawTable, layout: string, columns: readonly ValueColumn[], split?: RowSplit) {
  const name = tickerOf(table.path);
  const fields = columns.map((column) => ({ ...column, name, field: column.name }));
  const bars = fields.filter(({ field }) => isField(field)).length > 1;
  return read(table, layout, [pickField(fields, table.options, table.grid.source)], bars, split);
}
