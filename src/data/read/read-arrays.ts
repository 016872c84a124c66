import { counted, InputError, isList } from '../../common/index.js';
import { readRowDates } from '../cells/dates.js';
import { NOT_A_NUMBER } from '../cells/numbers.js';
import { rowsWithValues, sessionDates, timesOf } from '../cells/sessions.js';
import type { DatedTable, ReadingNotes, SourceColumn } from '../source/column.js';
import type { TableOptions } from '../source/schema.js';

const refusal = (message: string) => new InputError('BAD_ARRAYS', message);

function checkLength(list: unknown, place: string, length: number, noun: string): ArrayLike<unknown> {
  if (isList(list) && list.length === length) return list;
  const found = isList(list) ? `has length ${list.length}` : 'is not a list';
  throw refusal(
    `${place} ${found}, but there are ${counted(length, noun)}. Give one entry for each, with null for a missing value.`,
  );
}

/** The arrays that a caller of the library hands over, under the study's `key`. */
export function readArrays(options: TableOptions, key: string): DatedTable {
  const given = (['returns', 'values'] as const).find((name) => options[name] !== undefined) ?? 'prices';
  const [table, source] = [options[given] ?? {}, `${key}.${given}`];
  const { dates: cells, assets } = options;
  if (!cells?.length) throw refusal(`${source} needs ${key}.dates: the date of each row, such as 2001-01-31.`);
  const reading = readRowDates(cells, (t) => `${key}.dates[${t}]`, options.dateFormat);
  const notes: ReadingNotes = { detected: [], warnings: [] };
  const datesFor = sessionDates(`${key}.dates`, reading, options.timeZone, notes);

  const toColumn = (name: string | number, list: ArrayLike<unknown>): SourceColumn => {
    const values = new Float64Array(
      cells.map((_, t) => list[t] ?? NaN).map((cell) => (typeof cell === 'number' ? cell : NOT_A_NUMBER)),
    );
    const locate = (t: number) => ({ place: `${source}, index ${t}`, text: String(list[t]) });
    return {
      name: String(name),
      source,
      dates: datesFor(() => rowsWithValues(values)),
      values,
      locate,
      times: () => timesOf(reading),
      isPresumed: true,
    };
  };
  const ofEachDate = (list: unknown, place: string) => checkLength(list, place, cells.length, 'date');
  let columns: SourceColumn[];
  if (typeof table !== 'object') {
    throw refusal(`${source} must be a list of rows, or a list for each asset by name. For a path, use ${key}.file.`);
  } else if (isList(table)) {
    if (!assets) throw refusal(`${source} needs ${key}.assets: the name of each column.`);
    const rows = Array.from(ofEachDate(table, source), (row, t) =>
      checkLength(row, `${source}[${t}]`, assets.length, 'asset'),
    );
    const listOf = (j: number) => rows.map((row) => row[j]);
    columns = assets.map((name, j) => toColumn(name, listOf(j)));
  } else columns = Object.entries(table).map(([name, list]) => toColumn(name, ofEachDate(list, `${source}.${name}`)));
  return { ...notes, columns, detected: notes.detected.map((note) => `${key}.dates: ${note}.`) };
}
