import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError, messageOf } from '../../common/index.js';
import { sum } from '../../math/index.js';
import { checkLimit, LIMITS, tooLarge } from '../source/limits.js';
import { Grid } from './grid.js';

const BUILT_IN_PERCENT_FORMATS = ['9', '10'];
/** Marks a formula that has no stored value, on its way through the reader. */
const UNCALCULATED = '#UNCALCULATED!';
const ROWS_CUT = '#ROWS-CUT!';
/** Of empty rows. */
const LONGEST_GAP = 1000;

export interface Sheet {
  readonly name: string;
  readonly grid: Grid;
  /** How many formulas have no stored value, and so are read as empty. */
  readonly uncalculated: number;
}

/** Each entry is inflated into a buffer of its declared size, so a false size cannot get round the limit. */
function unzip(bytes: Uint8Array, path: string): Record<string, Uint8Array> {
  let total = 0;
  return unzipSync(bytes, {
    filter: ({ originalSize }) => {
      total += originalSize;
      if (total > LIMITS.bytes) throw tooLarge(`${path}, once decompressed,`, LIMITS.bytes);
      return true;
    },
  });
}

const attribute = (tag: string, name: string) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? '';

/** The numbers of the cell styles that show 0.05 as 5%. */
function percentStyles(styles: string): Set<string> {
  const custom = (styles.match(/<numFmt [^<>]*>/g) ?? [])
    .filter((tag) =>
      attribute(tag, 'formatCode')
        .replace(/&quot;.*?&quot;|\\./g, '')
        .includes('%'),
    )
    .map((tag) => attribute(tag, 'numFmtId'));
  const formats = [...BUILT_IN_PERCENT_FORMATS, ...custom];
  const cellStyles = /<cellXfs.*<\/cellXfs>/s.exec(styles)?.[0].match(/<xf[ />][^<>]*/g) ?? [];
  return new Set(cellStyles.flatMap((tag, style) => (formats.includes(attribute(tag, 'numFmtId')) ? `${style}` : [])));
}

/** Rewrites each percentage as the text that its owner sees, so that `unit: percent` does not divide it again. */
function showPercentSigns(sheet: string, styles: Set<string>): string {
  const cells = /<c( [^<>]*[^/<>])>(?:<f[^<>]*\/>|<f[^<>]*>[^<]*<\/f>)?<v>([-+.\deE]+)<\/v><\/c>/g;
  return sheet.replace(cells, (cell, tag: string, value: string) => {
    if (!styles.has(attribute(tag, 's')) || !['', 'n'].includes(attribute(tag, 't'))) return cell;
    const [digits, exponent] = Number(value).toExponential().split('e');
    return `<c r="${attribute(tag, 'r')}" t="str"><v>${Number(`${digits}e${Number(exponent) + 2}`)}%</v></c>`;
  });
}

/** The reader would take a date that is stored as text for the machine's local time. */
const keepDatesAsWritten = (sheet: string): string =>
  sheet.replace(/(<(?:\w+:)?c\b[^<>]* t=)["']d["'](?=(?:[^<>]*[^/<>])?>\s*<(?:\w+:)?[fv][ >])/g, '$1"str"');

/** A program that writes formulas seldom calculates them. An empty text is a result like any other. */
function markUncalculated(sheet: string): string {
  const cells = /<c( [^<>]*[^/<>])>(?:<f[^<>]*\/>|<f[^<>]*>[^<]*<\/f>)(<v ?\/>|<v><\/v>)?<\/c>/g;
  return sheet.replace(cells, (cell, tag: string, value?: string) =>
    value && attribute(tag, 't') === 'str' ? cell : `<c r="${attribute(tag, 'r')}" t="str"><v>${UNCALCULATED}</v></c>`,
  );
}

/** The reader fills in every cell up to the farthest, even if that one is only formatted. */
const withoutEmptyCells = (sheet: string): string =>
  sheet.replace(/<c r="[^<>]*(?:\/>|><\/c>)|<dimension [^<>]*\/>/g, '').replace(/<row r="[^<>]*(?:\/>|><\/row>)/g, '');

/** Moves far-off rows up, for the same reason. A mark at the end of each such gap says how many were cut. */
function closeGaps(sheet: string): string {
  let [last, shift] = [0, 0];
  return sheet.replace(/<row r="(\d+)".*?<\/row>/gs, (row, number: string) => {
    const cut = Math.max(0, Number(number) - last - LONGEST_GAP);
    [last, shift] = [Number(number), shift + cut];
    if (shift === 0) return row;
    const above = last - shift - 1;
    const mark = cut > 0 ? `<row r="${above}"><c r="A${above}" t="str"><v>${ROWS_CUT}${cut}</v></c></row>` : '';
    return mark + row.replace(/( r="[A-Z]*)\d+"/g, (_, start: string) => `${start}${last - shift}"`);
  });
}

/** A sheet's grid, whose messages count the rows that `closeGaps` has cut. */
function gridOf(rows: string[][], source: string): Grid {
  const gaps = rows.flatMap(([first], row) =>
    first?.startsWith(ROWS_CUT) ? { row, cut: Number(first.slice(ROWS_CUT.length)) } : [],
  );
  for (const { row } of gaps) rows[row][0] = '';
  const cutAbove = (row: number) => sum(gaps.filter((gap) => gap.row < row).map(({ cut }) => cut));
  return Grid.fromRows(rows, source, (row, column) => [row + cutAbove(row), column]);
}

/** A sheet is read as a full rectangle, which one far-off cell can make enormous. */
function checkExtent(sheet: string, path: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of sheet.matchAll(/ r="([A-Z]*)(\d+)"/g)) {
    let column = 0;
    for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  checkLimit('rows', rows, path);
  checkLimit('cells', rows * columns, path);
}

function cellText(value: unknown): string {
  if (!(value instanceof Date)) return value === UNCALCULATED ? '' : String(value ?? '');
  // A spreadsheet's dates have no time zone, and arrive as UTC.
  return new Date(value.getTime() + 500).toISOString().slice(0, 19).replace('T00:00:00', '');
}

async function readSheets(entries: Record<string, Uint8Array>, path: string): Promise<Sheet[]> {
  const textOf = (name: string) => strFromU8(entries[name] ?? new Uint8Array());
  const styles = percentStyles(textOf('xl/styles.xml'));
  // LibreOffice writes "true" where dates count from 1904, and the reader knows only "1".
  entries['xl/workbook.xml'] = strToU8(textOf('xl/workbook.xml').replace(/date1904=["']true["']/, 'date1904="1"'));
  for (const name of Object.keys(entries).filter((entry) => /^xl\/worksheets\/[^/]*\.xml$/.test(entry))) {
    const sheet = closeGaps(withoutEmptyCells(keepDatesAsWritten(markUncalculated(textOf(name)))));
    checkExtent(sheet, path);
    entries[name] = strToU8(styles.size > 0 ? showPercentSigns(sheet, styles) : sheet);
  }
  // With nothing to inflate, the reader starts no worker.
  const sheets = await readWorkbook(zipSync(entries, { level: 0 }).buffer as ArrayBuffer);
  return sheets.map(({ sheet: name, data }) => {
    const rows = data.map((row) => row.map(cellText));
    const uncalculated = sum(data.map((row) => row.filter((value) => value === UNCALCULATED).length));
    return { name, grid: gridOf(rows, `${path}, sheet ${name}`), uncalculated };
  });
}

/** The sheets of an .xlsx file, or the bytes of the one file in a plain zip archive. */
export async function readArchive(bytes: Uint8Array, path: string): Promise<Sheet[] | Uint8Array> {
  try {
    const entries = unzip(bytes, path);
    if ('xl/workbook.xml' in entries) return await readSheets(entries, path);
    const files = Object.keys(entries).filter((name) => !/\/$|^__MACOSX/.test(name));
    if (files.length === 1) return entries[files[0]];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('CANNOT_READ', `${path} is damaged (${messageOf(error)}). Save it again, as .xlsx or CSV.`);
  }
  throw new InputError(
    'CANNOT_READ',
    `${path} is not an .xlsx workbook. Save it as .xlsx or CSV, or unpack it if it is an archive.`,
  );
}
