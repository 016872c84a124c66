// The columns of an exported table, and choosing among them.
import { field, InputError, quoted, suggest, tableOf, type TableCell, type TableField } from '../../common/index.js';
import type { TypesetColumn, TypesetTable } from '../typeset/columns.js';

export interface ExportColumn extends TypesetColumn {
  /** Its name in CSV, in JSON and for `--columns`. The `label` is for people. */
  readonly key: string;
  /** Names that `--columns` takes for it and others together, such as its grid's. */
  readonly aliases?: readonly string[];
  /** It is written only if asked for. */
  readonly isExtra?: boolean;
}

export interface ExportTable {
  readonly columns: readonly ExportColumn[];
  readonly rows: readonly (readonly TableCell[])[];
  /** The default keys for LaTeX, where a page has no room for all. */
  readonly onPaper?: readonly string[];
}

export interface ExportField<Row> extends TableField<Row> {
  readonly column: ExportColumn;
}

export const keyed = <Row>(
  key: string,
  { column, of }: TableField<Row>,
  more?: Partial<ExportColumn>,
): ExportField<Row> => ({
  column: { ...column, key, ...more },
  of,
});

export const column = <Row>(key: string, ...given: Parameters<typeof field<Row>>) => keyed(key, field<Row>(...given));

/** A column that says what a row is. `--columns` always keeps it. */
export const rowName = <Row>(key: string, label: string, of: Parameters<typeof field<Row>>[2]) =>
  keyed(key, field<Row>(label, 'text', of), { namesRow: true });

export const extra = <Row>(given: ExportField<Row>) => keyed(given.column.key, given, { isExtra: true });

export const exportTable = <Row>(
  rows: readonly Row[],
  fields: readonly ExportField<NoInfer<Row>>[],
  onPaper?: readonly string[],
): ExportTable => ({ columns: fields.map(({ column }) => column), rows: tableOf(rows, fields).rows, onPaper });

/** Who reads a table: a program gets keys for headings, and a page has limited room. */
export type Reader = 'program' | 'screen' | 'paper';

export function defaultColumns({ columns, onPaper }: ExportTable, reader: Reader): ExportColumn[] {
  if (reader !== 'paper' || !onPaper) return columns.filter(({ isExtra }) => !isExtra);
  return withRowNames(columnsNamed(onPaper, columns), columns);
}

/** Each of `lists` has keys with commas between them. With none, the table has its default columns. */
export function chooseColumns(table: ExportTable, reader: Reader, lists?: readonly string[]): TypesetTable {
  const { columns, rows } = table;
  const keys = lists?.flatMap((list) => keysIn(list, namesOf(columns)));
  const chosen = keys ? withRowNames(columnsNamed(keys, columns), columns) : defaultColumns(table, reader);
  const places = chosen.map((one) => columns.indexOf(one));
  return {
    columns: reader === 'program' ? chosen.map((one) => ({ ...one, label: one.key })) : chosen,
    rows: rows.map((row) => places.map((j) => row[j])),
  };
}

const namesOf = (columns: readonly ExportColumn[]) => [
  ...new Set(columns.flatMap(({ key, aliases = [] }) => [...aliases, key])),
];

const withRowNames = (chosen: readonly ExportColumn[], all: readonly ExportColumn[]) => [
  ...all.filter((one) => one.namesRow && !chosen.includes(one)),
  ...chosen,
];

/** A name may have commas of its own, so the longest known name wins. */
function keysIn(list: string, known: readonly string[]): string[] {
  const pieces = list.split(',');
  const keys: string[] = [];
  while (pieces.length > 0) {
    const firstOf = (count: number) => pieces.slice(0, count).join(',').trim();
    const count = Math.max(1, 1 + pieces.findLastIndex((_, k) => known.includes(firstOf(k + 1))));
    keys.push(firstOf(count));
    pieces.splice(0, count);
  }
  return keys;
}

function columnsNamed(keys: readonly string[], columns: readonly ExportColumn[]): ExportColumn[] {
  const found = keys.flatMap((name) => {
    const exact = columns.filter(({ key }) => key === name);
    const named = exact.length > 0 ? exact : columns.filter(({ aliases }) => aliases?.includes(name));
    if (named.length > 0) return named;
    const problem = `--columns: the table has no column ${quoted(name)}. ${suggest(name, namesOf(columns))}`;
    throw new InputError('UNKNOWN_COLUMN', `${problem} --list-columns shows them all.`);
  });
  return [...new Set(found)];
}
