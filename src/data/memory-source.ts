import { counted, InputError } from '../common/index.js';
import type { Findings, Source } from './column.js';
import { readRowDates } from './files/dates.js';
import { NOT_A_NUMBER } from './files/numbers.js';
import { rowsWithValues, sessionDates } from './files/sessions.js';
import type { DataOptions, ValueTable } from './schema.js';

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

const refusal = (message: string) => new InputError('BAD_ARRAYS', message);

function checkLength(list: unknown, place: string, length: number, noun: string): ArrayLike<unknown> {
  if (isList(list) && list.length === length) return list;
  const found = isList(list) ? `has length ${list.length}` : 'is not a list';
  throw refusal(
    `${place} ${found}, but there are ${counted(length, noun)}. Give one entry for each, with null for a missing value.`,
  );
}

function listsByAsset(
  table: ValueTable,
  source: string,
  rows: number,
  assets: DataOptions['assets'],
): [string, ArrayLike<unknown>][] {
  if (typeof table !== 'object' || table === null) {
    throw refusal(`${source} must be a list of rows, or a list for each asset by name. For a path, use data.file.`);
  }
  if (!isList(table)) {
    return Object.entries(table).map(([name, list]) => [name, checkLength(list, `${source}.${name}`, rows, 'date')]);
  }
  if (!assets) throw refusal(`${source} needs data.assets: the name of each column.`);
  const checked = Array.from(checkLength(table, source, rows, 'date'), (row, t) =>
    checkLength(row, `${source}[${t}]`, assets.length, 'asset'),
  );
  return assets.map((name, j) => [String(name), checked.map((row) => row[j])]);
}

/** The arrays that a caller of the library hands over. */
export function readArrays(table: ValueTable, options: DataOptions): Source {
  const source = options.returns === undefined ? 'data.prices' : 'data.returns';
  if (!options.dates?.length) throw refusal(`${source} needs data.dates: the date of each row, such as 2001-01-31.`);
  const cells = options.dates;
  const { dates, format } = readRowDates(cells, (t) => `data.dates[${t}]`, options.dateFormat);
  const findings: Findings = { detected: [], warnings: [] };
  const datesFor = sessionDates({ source: 'data.dates', cells, dates, format }, options.timeZone, findings);
  const columns = listsByAsset(table, source, dates.length, options.assets).map(([name, list]) => {
    const values = new Float64Array(
      dates.map((_, t) => list[t] ?? NaN).map((cell) => (typeof cell === 'number' ? cell : NOT_A_NUMBER)),
    );
    return {
      name,
      source,
      dates: datesFor(() => rowsWithValues(values)),
      values,
      locate: (t: number) => ({ place: `${source}, index ${t}`, text: String(list[t]) }),
    };
  });
  return { columns, detected: findings.detected.map((note) => `data.dates: ${note}.`), warnings: findings.warnings };
}
