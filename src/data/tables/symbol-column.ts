// The column that names each row's asset, in a table that has a row for each asset and date.
import { InputError } from '../../common/index.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { findDate, findSymbol, isCalendarPart, isField, mentionsDate } from '../source/fields.js';
import { checkLimit } from '../source/limits.js';
import { nameKey } from '../source/names.js';
import type { AssetRows } from './asset-columns.js';
import { givenColumn, isTimeOfDay, type NamedColumn } from './header.js';
import type { RawTable } from './raw-table.js';

const SAMPLE_ROWS = 50;
/** Codes are looked for this far from the left. */
const CODE_COLUMNS = 12;

const columnTexts = ({ grid, dated }: RawTable, column: number) => dated.rows.map((row) => grid.cell(row, column));

/** Does each value come on many dates, hardly ever twice on one, and tell apart the rows that share a date? */
function isKeyBeside(dates: readonly string[], values: readonly string[]): boolean {
  if (new Set(values).size > values.length / 2) return false;
  const pairs = new Set(values.map((value, i) => `${dates[i]}\t${value}`)).size;
  return pairs >= 0.95 * values.length && pairs > new Set(dates).size + 1;
}

/** Known by its header, or by names or codes beside dates that repeat. */
function detect(table: RawTable): number | undefined {
  const { grid, dated } = table;
  const { rows, header, dateColumn } = dated;
  const sample = rows.slice(0, SAMPLE_ROWS);
  const holds = (index: number, test: (cell: string) => boolean) =>
    sample.every((row) => test(grid.cell(row, index))) && sample.some((row) => !isMissing(grid.cell(row, index)));
  const holdsNames = (index: number) => holds(index, (cell) => !isNumber(cell) && !isTimeOfDay(cell));
  const holdsCodes = (index: number) => index < CODE_COLUMNS && holds(index, (cell) => /^[\dA-Z]+(\.0)?$/.test(cell));
  let dates: string[] | undefined;
  const distinctDates = () => new Set((dates ??= columnTexts(table, dateColumn))).size;
  const datesRepeat = () => distinctDates() <= 0.75 * rows.length;
  const isKey = (index: number) => distinctDates() < rows.length && isKeyBeside(dates ?? [], columnTexts(table, index));

  const named = findSymbol(header.with(dateColumn, ''));
  const isConstant = () => rows.every((row) => grid.cell(row, named) === grid.cell(rows[0], named));
  const isSure = () => /^(permno|gvkey)$/i.test(header[named]) || holdsNames(named);
  if (named >= 0 && (isSure() || datesRepeat() || isConstant() || isKey(named))) return named;
  const mayName = (name: string) =>
    !isField(name) && !isCalendarPart(name) && !mentionsDate(name) && findDate([name]) < 0;
  const candidates = [...header.keys()].filter(
    (index) => index !== dateColumn && (holdsNames(index) || holdsCodes(index)) && mayName(header[index]),
  );
  if (candidates.length === 0 || distinctDates() === rows.length) return undefined;
  const texts = candidates.filter(holdsNames);
  return [...new Set([...texts, ...candidates])].find(isKey) ?? texts.find((index) => header[index] && datesRepeat());
}

export function findSymbolColumn(table: RawTable): NamedColumn | undefined {
  const { grid, dated, options } = table;
  const { assetColumn } = options;
  const index =
    assetColumn === undefined ? detect(table) : givenColumn(dated.header, assetColumn, 'assetColumn', grid.source);
  return index === undefined ? undefined : { index, name: dated.header[index] || `Column ${index + 1}` };
}

/** The columns of numbers beside the assets' names. */
export function fieldsBeside(table: RawTable, symbol: NamedColumn): NamedColumn[] {
  const { named } = table.renamed(symbol.index, symbol.name);
  return table.withoutText(named.filter(({ index }) => index !== symbol.index));
}

/** The positions of each asset's rows. */
export function rowsBySymbol({ grid, dated: { rows } }: RawTable, symbol: NamedColumn): AssetRows[] {
  const bySpelling = new Map<string, number[]>();
  const assets = new Map<string, AssetRows>();
  rows.forEach((row, i) => {
    const spelling = grid.cell(row, symbol.index);
    let own = bySpelling.get(spelling);
    if (!own) {
      // pandas writes codes as 10001.0 once one is missing.
      const name = spelling.replace(/^(\d+)\.0$/, '$1');
      if (!name)
        throw new InputError(
          'NO_SYMBOL',
          `${grid.place(row)}: the asset's name is missing. Add it, or remove the row.`,
        );
      const asset = assets.get(nameKey(name)) ?? { name, own: [] };
      checkLimit('assets', assets.set(nameKey(name), asset).size, grid.source);
      bySpelling.set(spelling, (own = asset.own));
    }
    own.push(i);
  });
  return [...assets.values()];
}
