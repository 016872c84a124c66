// A run as flat tables, for spreadsheets and papers.
import { wealthOf, type Rebalance, type Track } from '../backtest/index.js';
import {
  field,
  InputError,
  tableOf,
  type CellFormat,
  type CellKey,
  type TableCell,
  type TableField,
  type Tabular,
} from '../common/index.js';
import {
  metricCatalogue,
  type CapacityRecord,
  type Comparison,
  type EvaluatedRun,
  type Run,
  type StrategyEvaluation,
} from '../evaluate/index.js';
import { metricAxis, metricField } from './page/tables.js';

const columnsOf = (format: CellFormat, ...labels: string[]) => labels.map((label) => ({ label, format }));

/** Columns that are named after the keys of their rows. */
const fieldsOf = <Row>(format: CellFormat, ...keys: (CellKey<Row> & string)[]) =>
  keys.map((key) => field<Row>(key, format, key));

/** A row for each date and a column for each strategy. */
function byDate(run: Run, dates: readonly string[], format: CellFormat, of: (track: Track) => TableCell[]): Tabular {
  const series = run.strategies.map(of);
  return {
    columns: [...columnsOf('text', 'date'), ...run.strategies.map(({ name }) => ({ label: name, format }))],
    rows: dates.map((date, k) => [date, ...series.map((values) => values[k] ?? null)]),
  };
}

const METRICS: TableField<StrategyEvaluation>[] = [
  field('strategy', 'text', 'name'),
  ...metricCatalogue.map(({ key }) => field(key, metricAxis(key).format, metricField(key).of)),
];

const COMPARISONS: TableField<Comparison>[] = [
  ...fieldsOf<Comparison>('text', 'strategy', 'benchmark'),
  field('sharpeDifference', 'number', 'sharpeDifference'),
  field('lower', 'number', ({ interval }) => interval?.lower),
  field('upper', 'number', ({ interval }) => interval?.upper),
  ...fieldsOf<Comparison>('probability', 'pValue', 'adjustedPValue'),
  field('outcome', 'text', 'outcome'),
];

type NamedRebalance = Rebalance & { readonly strategy: string };

const REBALANCES: TableField<NamedRebalance>[] = [
  ...fieldsOf<NamedRebalance>('text', 'strategy', 'date', 'tradedOn', 'status', 'reason', 'solver'),
  ...fieldsOf<NamedRebalance>('scientific', 'objective', 'gap'),
  field('turnover', 'percent', 'turnover'),
  field('expectedMean', 'percent', ({ expected }) => expected?.mean),
  field('expectedStdev', 'percent', ({ expected }) => expected?.stdev),
  field('expectedVar95', 'percent', ({ expected }) => expected?.var95),
  field('expectedCvar95', 'percent', ({ expected }) => expected?.cvar95),
  field('selected', 'integer', 'selected'),
];

const rebalancesOf = ({ strategies }: Run): NamedRebalance[] =>
  strategies.flatMap(({ name, rebalances }) =>
    Array.from(rebalances, (rebalance) => ({ strategy: name, ...rebalance })),
  );

type SizedRecord = CapacityRecord & { readonly initialWealth: number };

const CAPACITY: TableField<SizedRecord>[] = [
  field('strategy', 'text', 'name'),
  field('initialWealth', 'number', 'initialWealth'),
  field('status', 'text', 'status'),
  ...fieldsOf<SizedRecord>('percent', 'cagr', 'cagrDifference'),
  ...fieldsOf<SizedRecord>('number', 'sharpe', 'sharpeDifference'),
  ...fieldsOf<SizedRecord>('percent', 'costDrag', 'annualTurnover'),
  ...fieldsOf<SizedRecord>('integer', 'fallbacks', 'largeTrades'),
];

function capacityOf({ run, evaluation: { capacity } }: EvaluatedRun): SizedRecord[] {
  if (!capacity)
    throw new InputError('BAD_OPTIONS', `Run ${run.id} has no capacity. Add that key to its study, and run it again.`);
  return capacity.flatMap(({ initialWealth, strategies, benchmark }) =>
    [...strategies, ...(strategies.some(({ name }) => name === benchmark.name) ? [] : [benchmark])].map((record) => ({
      ...record,
      initialWealth,
    })),
  );
}

export const EXPORT_TABLES = {
  metrics: ({ evaluation }) => tableOf(evaluation.strategies, METRICS),
  comparisons: ({ evaluation }) => tableOf(evaluation.comparisons, COMPARISONS),
  wealth: ({ run }) => byDate(run, run.dates, 'number', (track) => wealthOf(track, run.dates.length)),
  returns: ({ run }) => byDate(run, run.dates.slice(1), 'percent', ({ periods }) => [...periods.netReturn]),
  weights: ({ run }) => ({
    columns: [...columnsOf('text', 'strategy', 'date'), ...columnsOf('percent', ...run.assets)],
    rows: rebalancesOf(run).map(({ strategy, date, weights }) => [strategy, date, ...weights]),
  }),
  trades: async (_, readTrades) => ({
    columns: [...columnsOf('text', 'strategy', 'date', 'asset'), ...columnsOf('number', 'amount')],
    rows: await readTrades(),
  }),
  rebalances: ({ run }) => tableOf(rebalancesOf(run), REBALANCES),
  capacity: (evaluated) => tableOf(capacityOf(evaluated), CAPACITY),
} satisfies Record<string, (run: EvaluatedRun, readTrades: () => Promise<TableCell[][]>) => Tabular | Promise<Tabular>>;
