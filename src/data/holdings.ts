import { InputError, quoted } from '../common/index.js';
import { sum } from '../math/index.js';
import { findHeader, findSymbol, words } from './source/fields.js';
import { readNumberColumns } from './cells/number-columns.js';
import { isNumber } from './cells/numbers.js';
import type { Files } from './files/files.js';
import type { Grid } from './files/grid.js';
import { openGrid } from './files/open-grid.js';
import { nameKey } from './source/names.js';

/** A holding that is none of the study's assets, with whichever of its amounts were given. */
export interface OutsideHolding {
  readonly asset: string;
  readonly shares?: number;
  readonly value?: number;
  readonly weight?: number;
}

export interface Holdings {
  readonly unit: 'shares' | 'value' | 'weight';
  /** One for each asset, in `unit`. */
  readonly amounts: Float64Array;
  /** Money, or a fraction where the unit is weight. */
  readonly cash: number;
  /** Where the file gives values as well as shares. */
  readonly values?: Float64Array;
  /** One for each row that names something else. */
  readonly outside: readonly OutsideHolding[];
}

const HEADERS: Record<Holdings['unit'], readonly string[]> = {
  shares: words('shares quantity qty units sharesheld position stuck stuckzahl anzahl quantite'),
  value: words('value marketvalue currentvalue mktval mktvalue positionvalue totalvalue amount wert kurswert valeur'),
  weight: words('weight weights weight% allocation gewicht'),
};
const UNITS = Object.keys(HEADERS) as Holdings['unit'][];

const CASH = /^\$?(cash\b.*|usd|eur|gbp|chf|bargeld)$/i;
const TOTAL = /^((account|grand|portfolio) )?(totals?|sum|summe|gesamt)( value| assets)?:?$/i;

const refusal = (message: string) => new InputError('BAD_HOLDINGS', message);

function findColumns(grid: Grid) {
  for (let row = 0; row < grid.rows; row++) {
    const cells = grid.cells(row);
    const columns = UNITS.map((unit) => ({ unit, index: findHeader(cells, HEADERS[unit]) })).filter(
      ({ index }) => index >= 0,
    );
    const symbol = Math.max(findSymbol(cells), 0);
    const isHeader = columns.length > 0 && columns.every(({ index }) => index !== symbol) && !cells.some(isNumber);
    if (isHeader) return { header: row, symbol, columns };
  }
  const examples = 'such as asset,shares or asset,value or asset,weight';
  throw refusal(`${grid.source} needs a header that says what its numbers are, ${examples}.`);
}

/** Weights with no % sign are fractions, unless they add up to about 100. */
function asFractions(weights: number[], signs: Uint8Array | undefined, source: string): number[] {
  const total = (values: number[]) => sum(values.filter(Number.isFinite));
  const inPercent = !signs && Math.abs(total(weights) - 100) < 1;
  const fractions = weights.map((weight, i) => (inPercent || signs?.[i] ? weight / 100 : weight));
  if (total(fractions) < 1.01) return fractions;
  throw refusal(`${source}: the weights add up to ${total(weights)}. Give fractions of 1, or add % signs.`);
}

/** The rows that give an amount, without totals and notes. */
function findPositions(grid: Grid, known: ReadonlyMap<string, number>) {
  const { header, symbol, columns } = findColumns(grid);
  const rows = [...Array(grid.rows).keys()].filter((row) => {
    const name = grid.cell(row, symbol);
    const hasAmount = columns.some(({ index }) => /\d/.test(grid.cell(row, index)));
    return row > header && (known.has(nameKey(name)) || (hasAmount && !TOTAL.test(name || grid.cell(row, 0))));
  });
  if (rows.length === 0) throw refusal(`${grid.source} lists no holdings. Add a row for each, or for cash.`);
  const long = rows.find((row) => grid.cells(row).slice(grid.width(header)).some(Boolean));
  if (long === undefined) return { rows, symbol, columns: readNumberColumns(grid, rows, columns) };
  throw new InputError(
    'RAGGED_ROW',
    `${grid.place(long)} has more cells than the header. Put quotes round numbers such as "1,000".`,
  );
}

/** Reads what is held now from a broker's export or a short table. Several lots of one asset are added up. */
export async function readHoldings(files: Files, path: string, assets: readonly string[]): Promise<Holdings> {
  const { grid } = await openGrid(files, path, isNumber);
  const known = new Map(assets.map((asset, j) => [nameKey(asset), j]));
  const { rows, symbol, columns } = findPositions(grid, known);
  const names = rows.map((row) => grid.cell(row, symbol));
  const isCash = names.map((name) => CASH.test(name) && !known.has(nameKey(name)));
  const positions = names.map((name) => known.get(nameKey(name)));

  // The first unit in which each of the study's assets is given.
  const main =
    columns.find(({ values }) => values.every((value, i) => positions[i] === undefined || !Number.isNaN(value))) ??
    columns[0];
  const { unit } = main;
  const money = unit === 'shares' ? columns.find((column) => column.unit === 'value') : undefined;
  if (unit === 'weight') main.values.set(asFractions([...main.values], main.percentSigns, grid.source));

  const amountAt = (column: typeof main, i: number) => {
    if (Number.isFinite(column.values[i]) && (unit === 'weight' || !column.percentSigns?.[i])) return column.values[i];
    const problem = `${quoted(grid.cell(rows[i], column.index))} is not an amount (${column.unit})`;
    throw new InputError('NOT_A_NUMBER', `${grid.place(rows[i])} (${names[i]}): ${problem}. Correct it.`);
  };
  const amounts = new Float64Array(assets.length);
  const values = new Float64Array(assets.length);
  const outside: OutsideHolding[] = [];
  let cash = 0;
  names.forEach((name, i) => {
    const value = money?.values[i] ?? NaN;
    const j = positions[i];
    if (isCash[i]) cash += amountAt(money && !Number.isNaN(value) ? money : main, i);
    else if (j === undefined) {
      // A weight is needed to tell what is left for cash. Shares and values only describe the holding.
      const amount = unit === 'weight' ? amountAt(main, i) : main.values[i];
      const given = Object.entries({ [unit]: amount, ...(money && { value }) }).filter(([, x]) => Number.isFinite(x));
      outside.push({ asset: name || grid.place(rows[i]), ...Object.fromEntries(given) });
    } else {
      amounts[j] += amountAt(main, i);
      values[j] += value;
    }
  });
  if (unit === 'weight' && !isCash.includes(true)) cash = 1 - sum(main.values);
  return { unit, amounts, cash, values: money && values.every(Number.isFinite) ? values : undefined, outside };
}
