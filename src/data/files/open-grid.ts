import { counted, InputError, listed, quoted, suggest, type ReadingQuestion } from '../../common/index.js';
import { LIMITS } from '../source/limits.js';
import { nameKey } from '../source/names.js';
import type { ReadOptions } from '../source/schema.js';
import { decode } from './encoding.js';
import type { Files } from './files.js';
import { Grid, SEPARATOR_NAMES, SEPARATORS, type CellTest } from './grid.js';
import { gunzip } from './gunzip.js';
import type { Sheet } from './workbook.js';

const GZIP = '1f8b';
const ZIP = '504b0304';
const PARQUET = '50415231';
const OTHER_FORMATS: Record<string, string> = {
  d0cf11e0: 'an old .xls workbook, or has a password',
  '25504446': 'a PDF file',
};

interface OpenedGrid {
  readonly grid: Grid;
  /** How the file is stored, in words. */
  readonly storage: string;
  /** Why cells that their owner sees filled may be empty, and what to do. */
  readonly caveat?: string;
  readonly question?: ReadingQuestion;
}

function pickSheet(sheets: Sheet[], path: string, wanted: ReadOptions['sheet'], isExpected: CellTest): OpenedGrid {
  const names = sheets.map(({ name }) => name);
  const hasData = ({ grid }: Sheet) =>
    Array.from({ length: 50 }, (_, row) => grid.cells(row)).filter((cells) => cells.some(isExpected)).length > 2;
  const found =
    wanted === undefined
      ? (sheets.find(hasData) ?? sheets.at(0))
      : (sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ?? sheets[Number(wanted) - 1]);
  if (!found) {
    throw new InputError(
      'UNKNOWN_SHEET',
      `${path} has no sheet ${quoted(`${wanted ?? 1}`)}. ${suggest(`${wanted}`, names)}`,
    );
  }
  const choice = names.length > 1 ? ` (set sheet to choose from ${listed(names)})` : '';
  const { name, grid, uncalculated } = found;
  const caveat =
    `${grid.source} has ${counted(uncalculated, 'formula')} with no stored value, read as empty. ` +
    'Open the workbook in a spreadsheet program and save it.';
  const question = { key: 'sheet', answers: names.map((value) => ({ value, label: value })), assumed: name };
  return {
    grid,
    storage: `sheet ${quoted(name)} of a workbook${choice}`,
    ...(uncalculated > 0 && { caveat }),
    ...(names.length > 1 && { question }),
  };
}

const signatureOf = (bytes: Uint8Array) =>
  Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');

async function unpack(files: Files, file: Uint8Array, path: string): Promise<Sheet[] | Grid | Uint8Array> {
  const bytes = signatureOf(file).startsWith(GZIP) ? await gunzip(files, file, path) : file;
  const signature = signatureOf(bytes);
  if (signature in OTHER_FORMATS) {
    throw new InputError('CANNOT_READ', `${path} is ${OTHER_FORMATS[signature]}. Save it as .xlsx or CSV.`);
  }
  const inner = signature === ZIP ? await (await import('./workbook.js')).readArchive(bytes, path) : bytes;
  if (Array.isArray(inner) || signatureOf(inner) !== PARQUET) return inner;
  return (await import('./parquet.js')).readParquet(inner, path);
}

/** Opens text, a workbook or Parquet, known by its contents. `isExpected` knows a cell that each row of the table should have. */
export async function openGrid(
  files: Files,
  path: string,
  isExpected: CellTest,
  { sheet, encoding }: ReadOptions = {},
): Promise<OpenedGrid> {
  const file = files.read(path, LIMITS.bytes);
  const contents = typeof file === 'string' ? file : await unpack(files, file, path);
  if (Array.isArray(contents)) return pickSheet(contents, path, sheet, isExpected);
  if (contents instanceof Grid) return { grid: contents, storage: 'Parquet' };
  const decoded = decode(contents, path, encoding);
  const opening = decoded.text.trimStart().slice(0, 20);
  if (opening === '') throw new InputError('EMPTY_FILE', `${path} is empty. Save or download it again.`);
  if (/^<(!doctype|html|\?xml)|^\[?\s*\{\s*"/i.test(opening)) {
    throw new InputError(
      'CANNOT_READ',
      `${path} holds a web page, XML or JSON, not a table. Save the data as CSV or .xlsx.`,
    );
  }
  const grid = Grid.fromText(decoded.text, path, isExpected);
  const guess = !encoding && !decoded.encoding.startsWith('utf') ? ' (set encoding if names look wrong)' : '';
  return {
    grid,
    storage: `${decoded.encoding} text${guess} with ${SEPARATOR_NAMES[SEPARATORS.indexOf(grid.separator)]}`,
  };
}
