import { listed, quoted } from '../../common/index.js';
import { dateRecogniser, parseDate, DATE_FORMATS, type DateRecogniser } from '../cells/date-formats.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { findDate, findSymbol, isKnownHeader, mentionsDate, namesValue } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import type { RawTable } from '../tables/raw-table.js';
import { defineLayout } from './layout.js';

const [TITLE_ROWS, SAMPLE_ROWS] = [300, 30];

/** Where the dates are, found without `table.dated`, which would refuse a row on which the first series has ended. */
interface Scan {
  /** The rows above the data, from the nearest up. */
  readonly above: readonly number[];
  readonly header: readonly string[];
  readonly sample: readonly number[];
  readonly dateColumns: readonly number[];
}

/** The columns from `first` to just before `end`. */
interface Block {
  readonly first: number;
  readonly end: number;
  readonly dateColumn: number;
}

const range = (first: number, end: number) => Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);

/** A column's dates, if they all run one way. */
function orderedDates(cells: readonly string[], recognise: DateRecogniser): string[] | undefined {
  const formats = [recognise(cells[0]) ?? [], DATE_FORMATS].flat();
  const readings = formats.map((format) => cells.map((cell) => parseDate(cell, format) ?? ''));
  const runs = (dates: string[], sign: number) =>
    dates.every(
      (date, i) =>
        date && (i === 0 || (cells[i] !== cells[i - 1] && (sign > 0 ? date >= dates[i - 1] : date <= dates[i - 1]))),
    );
  return readings.find((dates) => runs(dates, 1) || runs(dates, -1));
}

function scan({ grid, options, dateColumn }: RawTable): Scan | undefined {
  if (dateColumn === undefined || options.dateColumn !== undefined || options.assetColumn !== undefined)
    return undefined;
  const recognise = dateRecogniser(options.dateFormat);
  const top = typeof options.header === 'number' ? options.header : 0;
  const startsData = (row: number) =>
    recognise(grid.cell(row, dateColumn)) && grid.cells(row).filter(isNumber).length > 0;
  const start = range(top, Math.min(grid.rows, top + TITLE_ROWS)).find(startsData);
  if (start === undefined) return undefined;
  const above = range(0, start)
    .reverse()
    .filter((row) => grid.cells(row).some(Boolean));
  const header = grid.cells(top > 0 ? top - 1 : above[0]);
  const sample = range(start, Math.min(grid.rows, start + SAMPLE_ROWS));
  const format = recognise(grid.cell(start, dateColumn));
  const headsDates = (name = '') => name === '' || name === header[dateColumn] || mentionsDate(name);
  const holdsDates = (column: number) => {
    const cell = grid.cell(start, column);
    // A series for which the vendor has nothing keeps its header.
    if (isMissing(cell)) return header[column] === header[dateColumn] && findDate([header[column] ?? '']) === 0;
    if (isNumber(cell) && !format?.pattern.test(cell)) return false;
    if (!recognise(cell) || (format?.weak && isNumber(cell) && !headsDates(header[column]))) return false;
    const cells = sample.map((row) => grid.cell(row, column)).filter((own) => !isMissing(own) && /\d/.test(own));
    return cells.length > 1 && orderedDates(cells, recognise) !== undefined;
  };
  const dateColumns = range(0, grid.width(start)).filter((column) => column === dateColumn || holdsDates(column));
  return dateColumns.length > 1 ? { above, header, sample, dateColumns } : undefined;
}

/** Each block starts at its dates, unless a name or the values come before them. */
function blocksOf({ grid }: RawTable, { header, sample, dateColumns }: Scan): Block[] {
  const width = Math.max(header.length, grid.width(sample[0]));
  const [first, second] = dateColumns;
  const isFilled = (column: number) => sample.some((row) => grid.cell(row, column));
  const endsWithDates = !range(dateColumns[dateColumns.length - 1] + 1, width).some(isFilled);
  const leads = (back: number) =>
    endsWithDates ? isFilled(first - back) : header[first - back] && header[first - back] === header[second - back];
  let lead = 0;
  while (lead < first && lead + 1 < second - first && leads(lead + 1)) lead++;
  return dateColumns.map((dateColumn, k) => ({
    first: k === 0 && lead === 0 ? 0 : dateColumn - lead,
    end: k + 1 < dateColumns.length ? dateColumns[k + 1] - lead : width,
    dateColumn,
  }));
}

/** The nearest row above the data in which each block has a title of its own. */
function titlesOf({ grid }: RawTable, { above }: Scan, blocks: readonly Block[]): string[] | undefined {
  const isTitle = (cell: string) => !isMissing(cell) && !isKnownHeader(cell);
  const titlesIn = (row: number) =>
    blocks.map(({ first, end }) => grid.slice(first, end).cells(row).findLast(isTitle) ?? '');
  return above.map(titlesIn).find((titles) => !titles.includes('') && new Set(titles).size === blocks.length);
}

/** Do the columns of dates differ on some row? */
function datesDiffer({ grid, options }: RawTable, { sample, dateColumns: [first, ...others] }: Scan): boolean {
  const recognise = dateRecogniser(options.dateFormat);
  const readings = (cell: string) =>
    [recognise(cell) ?? [], DATE_FORMATS].flat().flatMap((format) => parseDate(cell, format) ?? []);
  const agree = (a: string, b: string) => a === b || readings(a).some((date) => readings(b).includes(date));
  const differs = (row: number, column: number) =>
    !agree(grid.cell(row, first), grid.cell(row, column)) && grid.cells(row).some(isNumber);
  return range(sample[0], grid.rows).some((row) => others.some((column) => differs(row, column)));
}

/** Each series beside dates of its own, as Bloomberg's add-in writes. Read as one table, they would be misdated. */
export const sideBySide = defineLayout(20, (table) => {
  const found = scan(table);
  if (!found) return undefined;
  const { grid, notes } = table;
  const { header, sample, dateColumns } = found;
  const valuesIn = ({ first, end, dateColumn }: Block) =>
    range(first, end).filter(
      (column) => column !== dateColumn && sample.some((row) => isNumber(grid.cell(row, column))),
    );
  const all = blocksOf(table, found);
  const blocks = all.filter((block) => valuesIn(block).length > 0);
  const headers = blocks.map(({ first, end }) => header.slice(first, end).map((name) => name.replace(/\.\d+$/, '')));
  // One asset's bars may have a closing time among their fields.
  const areAlike = [namesValue, (names: string[]) => findSymbol(names) >= 0].every(
    (test) => new Set(headers.map(test)).size === 1,
  );
  const areSeries =
    blocks.length > 1 && areAlike && (header.length > 0 || blocks.every((block) => valuesIn(block).length === 1));
  const repeatsHeader = new Set(headers.map((names) => names.map(headerKey).join(''))).size < blocks.length;
  const isUnheaded = blocks.some((block) => valuesIn(block).some((column) => !header[column]));
  if (!areSeries || !(repeatsHeader || isUnheaded || datesDiffer(table, found))) {
    if (!areSeries && datesDiffer(table, found)) {
      const nameOf = (column = 0) => (header[column] ? quoted(header[column]) : `column ${column + 1}`);
      const problem = `${grid.source} has different dates in ${listed(dateColumns.map(nameOf))}`;
      const message = `${problem}, and those in ${nameOf(table.dateColumn)} are used. Set dateColumn to choose.`;
      notes.warnings.push({ code: 'SEVERAL_DATE_COLUMNS', message });
    }
    return undefined;
  }
  const empty = all.filter((block) => !blocks.includes(block) && block.end - block.first > 1);
  for (const { first } of empty) {
    const message = `${grid.source}: the series from column ${first + 1} has no values, and is left out.`;
    notes.warnings.push({ code: 'NO_VALUES', message });
  }
  notes.detected.push(`${blocks.length} series side by side, each with its own dates`);
  const titles = titlesOf(table, found, blocks);
  return blocks.map(({ first, end, dateColumn }, k) => {
    const name = titles?.[k] ?? `${table.name} ${k + 1}`;
    return table.rearranged(grid.slice(first, end), { dateColumn: dateColumn - first + 1 }, name);
  });
});
