import { fileName, InputError, listed, type Warning } from '../../common/index.js';
import type { Source, SourceColumn } from '../column.js';
import { checkLimit } from '../limits.js';
import type { ReadOptions } from '../schema.js';
import type { Files } from './files.js';
import { readDataFile } from './read-file.js';

const DATA_FILE = /\.(csv|tsv|txt|dat|prn|xlsx|xlsm|xls|gz|zip)$/i;
/** Hidden files, Excel's lock files and the notes that come with data. */
const NOT_DATA = /^(\.|~\$|(readme|licen[cs]e|notes)(\.|$))/i;

function filesAt(files: Files, path: string, detected: string[]): string[] {
  const paths = files.list(path)?.sort();
  if (!paths) return [path];
  const isData = (file: string) => DATA_FILE.test(file) && !NOT_DATA.test(fileName(file));
  const ignored = paths.map(fileName).filter((name) => !isData(name) && !name.startsWith('.'));
  if (ignored.length > 0) detected.push(`${fileName(path)}: left out ${listed(ignored)}.`);
  if (paths.some(isData)) return paths.filter(isData);
  throw new InputError('NO_FILES', `The folder ${path} has no .csv, .tsv, .txt, .xlsx or .gz file. Name one that has.`);
}

/** Reads files and folders. Files in one dialect share one line of what was detected. */
export async function readFiles(file: string | readonly string[], files: Files, options: ReadOptions): Promise<Source> {
  const detected: string[] = [];
  const paths = [file].flat().flatMap((path) => filesAt(files, files.locate(path), detected));
  const columns: SourceColumn[] = [];
  const dialects = new Map<string, string[]>();
  const warnings: Warning[] = [];
  let cells = 0;
  for (const path of paths) {
    const read = await readDataFile(files, path, options);
    columns.push(...read.columns);
    warnings.push(...read.warnings);
    cells += read.columns.reduce((sum, { values }) => sum + values.length, 0);
    checkLimit('cells', cells, `The data, as far as ${path},`);
    const dialect = read.notes.join('; ');
    dialects.set(dialect, [...(dialects.get(dialect) ?? []), fileName(path)]);
  }
  for (const [dialect, names] of dialects) detected.push(`${listed(names)}: ${dialect}.`);
  return { columns, detected, warnings };
}
