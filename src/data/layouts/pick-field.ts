// For the layouts in which an asset has several fields, such as Open, Close and Volume.
import { InputError, listed, quoted, suggest } from '../../common/index.js';
import { findNamed, findTraded, findValue, isField, isUnadjustedClose } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import { readColumns, type RowSplit, type ValueColumn } from '../tables/asset-columns.js';
import { findBars, type BarColumns } from '../tables/bars.js';
import type { RawTable } from '../tables/raw-table.js';
import type { LaidOut } from './layout.js';

export interface FieldColumn extends ValueColumn {
  readonly field: string;
  /** Whether its numbers, and not its header, show that it is a close. */
  readonly isBar?: boolean;
}

/** The position of the field that the user names, or whose number in the file they give. */
function givenField(columns: readonly FieldColumn[], column: string | number, source: string): number {
  const fields = columns.map(({ field }) => field);
  const named = findNamed(fields, column);
  const position = named >= 0 ? named : columns.findIndex(({ index }) => index + 1 === Number(column));
  if (position >= 0) return position;
  const problem = `${source} has no column ${quoted(String(column))}${typeof column === 'number' ? ' of values' : ''}`;
  throw new InputError('UNKNOWN_COLUMN', `${problem}. ${suggest(String(column), fields)}`);
}

/** Where no header says which field is the value, the numbers may show a close. */
function closeByNumbers(
  table: RawTable,
  columns: readonly FieldColumn[],
  source: string,
  split?: RowSplit,
): FieldColumn {
  const [bars, more]: (BarColumns | undefined)[] = findBars(table, columns, split?.()[0].own);
  const [close, adjusted] = [bars?.close, bars?.adjusted ?? bars?.close];
  const picked = columns.find(({ index }) => index === adjusted?.index);
  if (picked && !more) return { ...picked, traded: adjusted === close ? undefined : close?.index, isBar: true };
  const fields = listed(columns.map(({ field }) => field));
  throw new InputError(
    'NO_VALUES',
    `${source}: it is not clear which of ${fields} to read. Name it with column${bars && !split ? ', or list them in assets if each is one' : ''}.`,
    { questions: [{ key: 'column', answers: columns.map(({ field }) => ({ value: field, label: field })) }] },
  );
}

function pickField(table: RawTable, columns: readonly FieldColumn[], source: string, split?: RowSplit): FieldColumn {
  const fields = columns.map(({ field }) => field);
  const { column, kind } = table.options;
  const position = column === undefined ? findValue(fields, kind) : givenField(columns, column, source);
  if (position < 0 && columns.length !== 1) return closeByNumbers(table, columns, source, split);
  const twins = fields.filter((field) => position >= 0 && headerKey(field) === headerKey(fields[position]));
  const isSettled = typeof column === 'number' || twins.filter((field) => field === column).length === 1;
  if (twins.length > 1 && !isSettled) {
    throw new InputError(
      'REPEATED_ASSET',
      `${source} has the columns ${listed(twins)} for one asset. Name each after its asset, or set column to one of them.`,
    );
  }
  const picked = Math.max(position, 0);
  const traded = findTraded(fields, fields[picked]);
  return { ...columns[picked], traded: traded < 0 ? undefined : columns[traded].index };
}

function read(table: RawTable, layout: string, picked: FieldColumn[], bars: boolean, split?: RowSplit): LaidOut {
  const [{ field, isBar, traded }] = picked;
  const mayBeUnadjusted = isBar ? traded === undefined : bars && isUnadjustedClose(field);
  const known = isBar ? ` (by its numbers, the ${traded === undefined ? '' : 'adjusted '}close of bars)` : '';
  const description = `${layout}; values from ${quoted(field)}${known}${mayBeUnadjusted ? ', which may not be adjusted for dividends' : ''}`;
  return { description, columns: readColumns(table, picked, { bars: bars || isBar, split }) };
}

/** Reads one field of each asset that the columns name. */
export function readFieldOfEach(table: RawTable, layout: string, columns: FieldColumn[], areBars = false): LaidOut {
  const byAsset = new Map<string, FieldColumn[]>();
  for (const column of columns) byAsset.set(column.name, [...(byAsset.get(column.name) ?? []), column]);
  const picked = [...byAsset].map(([name, own]) => pickField(table, own, `${table.grid.source} (${name})`));
  return read(table, layout, picked, areBars || picked.length < columns.length);
}

/** Reads one of the columns, whose headers are fields: for the table's one asset, or for each of `split`. */
export function readOneField(table: RawTable, layout: string, columns: readonly ValueColumn[], split?: RowSplit) {
  const fields = columns.map((column) => ({ ...column, name: table.name, field: column.name }));
  const bars = fields.filter(({ field }) => isField(field)).length > 1;
  return read(table, layout, [pickField(table, fields, table.grid.source, split)], bars, split);
}
