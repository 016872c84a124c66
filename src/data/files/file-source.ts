import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, listed, type Warning } from '../../common/index.js';
import type { Source, SourceColumn } from '../column.js';
import { checkLimit } from '../limits.js';
import type { ReadOptions } from '../schema.js';
import { resolvePath, unreadable } from '../text.js';
import { readDataFile } from './read-file.js';

const DATA_FILE = /\.(csv|tsv|txt|dat|prn|xlsx|xlsm|xls|gz|zip)$/i;
/** Hidden files, Excel's lock files and the notes that come with data. */
const NOT_DATA = /^(\.|~\$|(readme|licen[cs]e|notes)(\.|$))/i;

function filesAt(path: string, detected: string[]): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path).sort();
  } catch (error) {
    throw unreadable(path, error);
  }
  const isData = (name: string) => DATA_FILE.test(name) && !NOT_DATA.test(name);
  const ignored = names.filter((name) => !isData(name) && !name.startsWith('.'));
  if (ignored.length > 0) detected.push(`${basename(path)}: left out ${listed(ignored)}.`);
  if (names.some(isData)) return names.filter(isData).map((name) => join(path, name));
  throw new InputError('NO_FILES', `The folder ${path} has no .csv, .tsv, .txt, .xlsx or .gz file. Name one that has.`);
}

/** Reads files and folders. Files in one dialect share one line of what was detected. */
export async function readFiles(
  file: string | readonly string[],
  baseDir: string,
  options: ReadOptions,
): Promise<Source> {
  const detected: string[] = [];
  const paths = [file].flat().flatMap((path) => filesAt(resolvePath(baseDir, path), detected));
  const columns: SourceColumn[] = [];
  const dialects = new Map<string, string[]>();
  const warnings: Warning[] = [];
  let cells = 0;
  for (const path of paths) {
    const read = await readDataFile(path, options);
    columns.push(...read.columns);
    warnings.push(...read.warnings);
    cells += read.columns.reduce((sum, { values }) => sum + values.length, 0);
    checkLimit('cells', cells, `The data, as far as ${path},`);
    const dialect = read.notes.join('; ');
    dialects.set(dialect, [...(dialects.get(dialect) ?? []), basename(path)]);
  }
  for (const [dialect, names] of dialects) detected.push(`${listed(names)}: ${dialect}.`);
  return { columns, detected, warnings };
}
