// Tables with a row for each date, rebalance or trade.
import { wealthOf, type Rebalance } from '../../backtest/index.js';
import { type TableCell } from '../../common/index.js';
import { column, exportTable, rowName, type ExportField, type ExportTable } from './columns.js';
import { byStrategy, strategyName, type Source } from './source.js';

const byDate = (dates: readonly string[], fields: readonly ExportField<number>[]): ExportTable =>
  exportTable([...dates.keys()], [rowName('date', 'Date', (k: number) => dates[k]), ...fields]);

const WEIGHT = { format: 'percent', decimals: 1 } as const;

type NamedRebalance = Rebalance & { readonly strategy: string };

const byRebalance = (source: Source, fields: readonly ExportField<NamedRebalance>[]) =>
  exportTable(
    source.run.strategies.flatMap(({ name, rebalances }) =>
      Array.from(rebalances, (rebalance): NamedRebalance => ({ strategy: name, ...rebalance })),
    ),
    [strategyName(source, ({ strategy }) => strategy), rowName('date', 'Date', 'date'), ...fields],
  );

const REBALANCES: ExportField<NamedRebalance>[] = [
  column('tradedOn', 'Traded on', 'text', 'tradedOn'),
  column('status', 'Status', 'text', 'status'),
  column('reason', 'Reason', 'text', 'reason'),
  column('solver', 'Solver', 'text', 'solver'),
  column('objective', 'Objective', 'scientific', 'objective'),
  column('gap', 'Gap', 'scientific', 'gap'),
  column('turnover', 'Turnover', 'percent', 'turnover'),
  column('expectedMean', 'Expected mean', 'percent', ({ expected }) => expected?.mean),
  column('expectedStdev', 'Expected standard deviation', 'percent', ({ expected }) => expected?.stdev),
  column('expectedVar95', 'Expected VaR 95%', 'percent', ({ expected }) => expected?.var95),
  column('expectedCvar95', 'Expected CVaR 95%', 'percent', ({ expected }) => expected?.cvar95),
  column('selected', 'Assets selected', 'integer', 'selected'),
];

export const trades = async (source: Source): Promise<ExportTable> =>
  exportTable(await source.readTrades(), [
    strategyName(source, ([strategy]) => String(strategy)),
    rowName('date', 'Date', (trade: TableCell[]) => trade[1]),
    rowName('asset', 'Asset', (trade: TableCell[]) => trade[2]),
    column('amount', 'Amount', 'number', (trade: TableCell[]) => trade[3]),
  ]);

export function wealth(source: Source): ExportTable {
  const { dates, strategies } = source.run;
  return byDate(
    dates,
    byStrategy(source, 'number', (i) => wealthOf(strategies[i], dates.length)),
  );
}

export function returns(source: Source): ExportTable {
  const { dates, strategies } = source.run;
  return byDate(
    dates.slice(1),
    byStrategy(source, 'percent', (i) => [...strategies[i].periods.netReturn]),
  );
}

export const weights = (source: Source): ExportTable =>
  byRebalance(
    source,
    source.run.assets.map((asset, j) => column(asset, asset, WEIGHT, ({ weights }) => weights[j])),
  );

export const rebalances = (source: Source): ExportTable => byRebalance(source, REBALANCES);
