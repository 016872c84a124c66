// A column of values for each asset, from a table whose layout and dates are known.
import { listed, quoted } from '../../common/index.js';
import type { Findings, SourceColumn } from '../column.js';
import type { ReadOptions } from '../schema.js';
import type { Grid } from './grid.js';
import type { Layout } from './layout.js';
import { rowsBySymbol } from './long-table.js';
import { readNumberColumns, type NumberColumn } from './number-columns.js';
import { NOT_A_NUMBER, parseNumber } from './numbers.js';
import { rowsWithValues, type SessionDates } from './sessions.js';

interface Table {
  readonly grid: Grid;
  readonly rows: readonly number[];
  readonly layout: Layout;
  readonly datesFor: SessionDates;
}

/** One asset's cells in one column. `own` gives its rows in a long table; otherwise it has them all. */
interface Cells {
  readonly name: string;
  readonly index: number;
  readonly numbers: NumberColumn;
  readonly own?: readonly number[];
  readonly traded?: number;
}

function toColumn({ grid, rows, layout, datesFor }: Table, { name, index, numbers, own, traded }: Cells): SourceColumn {
  const { values, percentSigns, decimal } = numbers;
  const dates = datesFor(() => own ?? rowsWithValues(values));
  const rowOf = (i: number) => rows[own ? own[i] : i];
  const priceIn = (column: number) => (i: number) => {
    const price = parseNumber(grid.cell(rowOf(i), column), decimal);
    return price === NOT_A_NUMBER ? NaN : price;
  };
  return {
    name,
    source: grid.source,
    dates: own ? own.map((i) => dates[i]) : dates,
    values: own ? new Float64Array(own.map((i) => values[i])) : values,
    percentSigns: own && percentSigns ? new Uint8Array(own.map((i) => percentSigns[i])) : percentSigns,
    bars: layout.bars,
    tradedPrice: traded === undefined ? undefined : priceIn(traded),
    locate: (i) => ({ place: `${grid.place(rowOf(i))}, column ${index + 1}`, text: grid.cell(rowOf(i), index) }),
  };
}

const isEmpty = ({ numbers: { values }, own }: Cells) =>
  own ? own.every((i) => Number.isNaN(values[i])) : values.every(Number.isNaN);

/** An asset with no adjusted close at all takes its plain close. Some of each would make false jumps. */
function withCloses(assets: readonly Cells[], { grid, rows, layout }: Table, options: ReadOptions, found: Findings) {
  const lacking = assets.filter((asset) => asset.traded !== undefined && isEmpty(asset));
  const indices = [...new Set(lacking.flatMap(({ traded }) => traded ?? []))];
  const closes = readNumberColumns(grid, rows, indices, options.decimal);
  const replaced = new Map<Cells, Cells>();
  for (const asset of lacking) {
    const k = indices.indexOf(asset.traded ?? -1);
    const plain = { ...asset, index: indices[k], numbers: closes[k], traded: undefined };
    if (!isEmpty(plain)) replaced.set(asset, plain);
  }
  if (replaced.size > 0) {
    const names = listed([...replaced.keys()].map(({ name }) => name));
    const message = `${grid.source}: ${quoted(layout.field ?? '')} is empty for ${names}, so the close is read, which may leave out dividends and splits.`;
    found.warnings.push({ code: 'NOT_ADJUSTED', message });
  }
  return assets.map((asset) => replaced.get(asset) ?? asset);
}

export function readColumns(table: Table, options: ReadOptions, findings: Findings): SourceColumn[] {
  const { grid, rows, layout } = table;
  const indices = layout.columns.map(({ index }) => index);
  const numbers = readNumberColumns(grid, rows, indices, options.decimal);
  if (numbers.some(({ decimal }) => decimal === 'comma')) findings.detected.push('decimal commas');
  if (numbers.some(({ percentSigns }) => percentSigns)) findings.detected.push('% signs');

  const whole = layout.columns.map((column, j): Cells => ({ ...column, numbers: numbers[j] }));
  const { symbolColumn } = layout;
  const assets =
    symbolColumn === undefined ? whole : rowsBySymbol(grid, rows, symbolColumn).map((own) => ({ ...whole[0], ...own }));
  const isChosen = options.column !== undefined || options.kind === 'returns';
  return (isChosen ? assets : withCloses(assets, table, options, findings)).map((asset) => toColumn(table, asset));
}
