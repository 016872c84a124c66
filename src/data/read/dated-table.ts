import { fileName, InputError, listed } from '../../common/index.js';
import { dateRecogniser } from '../cells/date-formats.js';
import type { Files } from '../files/files.js';
import { openGrid } from '../files/open-grid.js';
import * as all from '../layouts/all.js';
import type { LaidOut, Layout } from '../layouts/layout.js';
import type { DatedTable } from '../source/column.js';
import { checkLimit } from '../source/limits.js';
import type { ReadOptions, TableOptions } from '../source/schema.js';
import { waysIn } from '../tables/preview.js';
import { RawTable } from '../tables/raw-table.js';
import { readArrays } from './read-arrays.js';

const LAYOUTS = Object.values(all).sort((a, b) => a.rank - b.rank);

const DATA_FILE = /\.(csv|tsv|txt|dat|prn|xlsx|xlsm|xls|parquet|pq|gz|zip)$/i;
/** Hidden files, Excel's lock files and the notes that come with data. */
const NOT_DATA = /^(\.|~\$|(readme|licen[cs]e|notes)(\.|$))/i;

/** The refusals that may come of taking a table for what it is not. */
const OF_LAYOUT = /^(NO_(DATES|HEADER|VALUES|SYMBOL)|BAD_DATE|RAGGED_ROW|UNKNOWN_COLUMN|REPEATED_ASSET)$/;

function filesAt(files: Files, path: string, detected: string[]): string[] {
  const paths = files.list(path)?.sort();
  if (!paths) return [path];
  const isData = (file: string) => DATA_FILE.test(file) && !NOT_DATA.test(fileName(file));
  const ignored = paths.map(fileName).filter((name) => !isData(name) && !name.startsWith('.'));
  if (ignored.length > 0) detected.push(`${fileName(path)}: left out ${listed(ignored)}.`);
  if (paths.some(isData)) return paths.filter(isData);
  throw new InputError(
    'NO_FILES',
    `The folder ${path} has no .csv, .tsv, .txt, .xlsx, .parquet or .gz file. Name one that has.`,
  );
}

function layOut(table: RawTable, [layout, ...later]: readonly Layout[]): LaidOut {
  const found = layout.read(table);
  if (!Array.isArray(found)) return found ?? layOut(table, later);
  const parts = found.map((part) => layOut(part, later));
  return { description: parts[0].description, columns: parts.flatMap(({ columns }) => columns) };
}

/** What was detected comes as phrases. */
async function readFile(
  files: Files,
  path: string,
  options: ReadOptions,
  key: string,
  layouts: Layout[],
): Promise<DatedTable> {
  const { grid, storage, caveat, question } = await openGrid(files, path, dateRecogniser(options.dateFormat), options);
  const warnings = caveat ? [{ code: 'UNCALCULATED_FORMULAS', message: caveat }] : [];
  const notes = { detected: [], warnings, questions: question ? [question] : [] };
  const table = new RawTable(grid, path, options, notes);
  const preview = () => `${table.preview()}\n${waysIn(key)}`;
  try {
    const { description, columns } = layOut(table, layouts);
    if (caveat && columns.every(({ values }) => values.filter(Number.isFinite).length < 2))
      throw new InputError('NO_VALUES', `${path} has too few dated values.`);
    const detected = [storage, description, ...new Set(notes.detected)];
    return { ...notes, columns: columns.map((column) => ({ ...column, preview })), detected };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = [error.message, caveat, OF_LAYOUT.test(error.code) && preview()];
    const questions = [...notes.questions, ...(error.questions ?? [])];
    throw new InputError(error.code, lines.filter(Boolean).join('\n'), { questions });
  }
}

/** Reads files and folders. Files in one dialect share one line of what was detected. */
async function readFiles(file: string | string[], files: Files, options: ReadOptions, key: string, layouts: Layout[]) {
  const detected: string[] = [];
  const paths = [file].flat().flatMap((path) => filesAt(files, files.locate(path), detected));
  const tables: DatedTable[] = [];
  const dialects = new Map<string, string[]>();
  let cells = 0;
  for (const path of paths) {
    const table = await readFile(files, path, options, key, layouts);
    tables.push(table);
    for (const { values } of table.columns) cells += values.length;
    checkLimit('cells', cells, `The data, as far as ${path},`);
    const dialect = table.detected.join('; ');
    dialects.set(dialect, [...(dialects.get(dialect) ?? []), fileName(path)]);
  }
  for (const [dialect, names] of dialects) detected.push(`${listed(names)}: ${dialect}.`);
  return {
    columns: tables.flatMap((t) => t.columns),
    detected,
    warnings: tables.flatMap((t) => t.warnings),
    questions: tables.flatMap((t) => t.questions ?? []),
  };
}

/**
 * The one way to read dated values: from files or folders in any of the `layouts`, from a download or from arrays.
 * The values are neither checked nor aligned. `key` is where the study has these options, for messages.
 */
export async function readDatedTable(options: TableOptions, files: Files, key = 'data', layouts = LAYOUTS) {
  const { file } = options;
  if (file !== undefined) {
    const read = () => readFiles(file, files, options, key, layouts);
    return files.handOver?.(options, read) ?? read();
  }
  if (!options.symbols) return readArrays(options, key);
  if (files.download) return files.download(options);
  throw new InputError('NO_DOWNLOADS', `${key}.symbols cannot be downloaded here. Give a file instead.`);
}
