// A run as flat tables, for spreadsheets and papers.
import { wealthOf, type Rebalance } from '../backtest/index.js';
import { field, InputError, type TableCell, type TableColumn } from '../common/index.js';
import {
  ASSET_METRICS,
  metricCatalogue,
  shownComparisons,
  statementOf,
  wholeYears,
  type AssetStatistics,
  type CapacityRecord,
  type Comparison,
  type EvaluatedRun,
  type Run,
  type Statement,
  type StrategyEvaluation,
} from '../evaluate/index.js';
import {
  column,
  exportTable,
  extra,
  keyed,
  rowName,
  type ExportField,
  type ExportTable,
  type Reader,
} from './exports/columns.js';
import { expectedAndRealised } from './exports/expected-realised.js';
import { metricColumn, metricField, RATIO } from './page/tables.js';

interface Source extends EvaluatedRun {
  readonly reader: Reader;
  /** Each trade as its strategy, date, asset and amount. */
  readTrades(): Promise<TableCell[][]>;
}

/** A table for people has no column of statuses, so a name says where its figures are not what they seem. */
function labeller({ run, evaluation, reader }: Source): (name: string) => string {
  const labels = new Map<string, string>();
  for (const [i, { name, status }] of run.strategies.entries()) {
    if (evaluation.strategies[i].neverDecided) labels.set(name, `${name} (never decided)`);
    else if (status !== 'ok') labels.set(name, `${name} (ended early)`);
  }
  return (name) => (reader === 'program' ? name : (labels.get(name) ?? name));
}

function strategyName<Row>(source: Source, of: (row: Row) => string, label = 'Strategy'): ExportField<Row> {
  const labelOf = labeller(source);
  return rowName<Row>('strategy', label, (row) => labelOf(of(row)));
}

/** A column for each strategy, where a row is a position in its series. */
function byStrategy(source: Source, format: TableColumn['format'], of: (position: number) => readonly TableCell[]) {
  const labelOf = labeller(source);
  return source.run.strategies.map(({ name, cell }, i) => {
    const values = of(i);
    return keyed(
      name,
      field(labelOf(name), format, (k: number) => values[k]),
      { aliases: cell && [cell.family] },
    );
  });
}

const byDate = (dates: readonly string[], fields: readonly ExportField<number>[]): ExportTable =>
  exportTable([...dates.keys()], [rowName('date', 'Date', (k: number) => dates[k]), ...fields]);

const WEIGHT = { format: 'percent', decimals: 1 } as const;

const RANKING = ['cagr', 'volatility', 'maxDrawdown', 'annualTurnover', 'sharpe', 'sharpeDifference', 'adjustedPValue'];

function metrics(source: Source): ExportTable {
  type Row = StrategyEvaluation & { readonly finalValue: number | null; readonly status: string };
  const { run, evaluation, reader } = source;
  const comparisons = shownComparisons(evaluation);
  const rows = evaluation.strategies.map((strategy, i) => ({
    ...strategy,
    finalValue: wealthOf(run.strategies[i], run.dates.length).at(-1) ?? null,
    status: strategy.neverDecided ? 'never decided' : run.strategies[i].status,
  }));
  const extras: ExportField<Row>[] = [
    column('finalValue', 'Final value', 'number', 'finalValue'),
    column('sharpeDifference', 'Sharpe difference', RATIO, ({ name }) => comparisons.get(name)?.sharpeDifference),
    column('pValue', 'p-value', 'probability', ({ name }) => comparisons.get(name)?.pValue),
    column('adjustedPValue', 'Adjusted p-value', 'probability', ({ name }) => comparisons.get(name)?.adjustedPValue),
    column('status', 'Status', 'text', 'status'),
  ];
  const labelOf = labeller(source);
  const nameOf = ({ name }: Row) =>
    reader !== 'program' && name === run.benchmark ? `${labelOf(name)} (benchmark)` : labelOf(name);
  const fields = metricCatalogue.map(({ key }) => keyed<Row>(key, metricField(key)));
  return exportTable<Row>(rows, [rowName('strategy', 'Strategy', nameOf), ...fields, ...extras.map(extra)], RANKING);
}

const FINDINGS = {
  better: 'Better',
  worse: 'Worse',
  indistinguishable: 'No clear difference',
  untested: 'Not enough data',
};

function comparisons(source: Source): ExportTable {
  const { run, evaluation, reader } = source;
  const shown = shownComparisons(evaluation);
  const ended = new Set(run.strategies.filter(({ status }) => status !== 'ok').map(({ name }) => name));
  const findingOf = ({ strategy, outcome }: Comparison) => {
    if (ended.has(strategy)) return 'Ended early';
    return shown.has(strategy) ? FINDINGS[outcome] : null;
  };
  return exportTable(
    evaluation.comparisons,
    [
      strategyName(source, ({ strategy }) => strategy, `Strategy, against ${run.benchmark}`),
      column('benchmark', 'Benchmark', 'text', 'benchmark'),
      column('sharpeDifference', 'Sharpe difference', RATIO, 'sharpeDifference'),
      column('lower', 'Lower bound', RATIO, ({ interval }) => interval?.lower),
      column('upper', 'Upper bound', RATIO, ({ interval }) => interval?.upper),
      column('pValue', 'p-value', 'probability', 'pValue'),
      column('adjustedPValue', 'Adjusted p-value', 'probability', 'adjustedPValue'),
      column('outcome', 'Finding', 'text', reader === 'program' ? 'outcome' : findingOf),
    ],
    ['sharpeDifference', 'lower', 'upper', 'adjustedPValue', 'outcome'],
  );
}

function years(source: Source): ExportTable {
  const { run, evaluation, reader } = source;
  const [{ years: spans }] = evaluation.strategies;
  const whole = new Set(wholeYears(run.dates).map(({ name }) => name));
  const nameOf = ({ name }: (typeof spans)[number]) =>
    reader === 'program' || whole.has(name) ? name : `${name} (part)`;
  const returns = byStrategy(source, 'percent', (i) =>
    evaluation.strategies[i].years.map(({ metrics }) => metrics.totalReturn),
  );
  const covered = column('wholeYear', 'Whole year', 'text', (k: number) => (whole.has(spans[k].name) ? 'yes' : 'no'));
  return exportTable(
    [...spans.keys()],
    [
      rowName('year', 'Year', (k: number) => nameOf(spans[k])),
      ...returns,
      reader === 'program' ? covered : extra(covered),
    ],
  );
}

const lacking = ({ id, assets }: Run, figures: string): InputError =>
  new InputError(
    'BAD_OPTIONS',
    assets.length === 0
      ? `Run ${id} is of return series, and has no assets. Use --table metrics.`
      : `Run ${id} was stored by an earlier release, without ${figures}. Run its study again.`,
  );

function assetStatisticsOf(run: Run): AssetStatistics {
  if (run.assetStatistics) return run.assetStatistics;
  throw lacking(run, "the assets' figures");
}

function assets({ run }: Source): ExportTable {
  type Row = AssetStatistics['metrics'][number];
  return exportTable(assetStatisticsOf(run).metrics, [
    rowName('asset', 'Asset', 'name'),
    column('observations', 'Periods', 'integer', 'observations'),
    ...ASSET_METRICS.map((key) => keyed<Row>(key, { column: metricColumn(key), of: (asset) => asset[key] })),
  ]);
}

function correlations({ run }: Source): ExportTable {
  const { assets: names, values } = assetStatisticsOf(run).correlations;
  const fields = names.map((name, j) => column(name, name, RATIO, (i: number) => values[i][j]));
  return exportTable([...names.keys()], [rowName('asset', 'Asset', (i: number) => names[i]), ...fields]);
}

function attribution(source: Source): ExportTable {
  type Row = Partial<Statement> & { readonly name: string };
  const { assets: names, strategies } = source.run;
  if (!strategies.some((strategy) => strategy.attribution)) throw lacking(source.run, 'the gains by asset');
  const totals: ExportField<Row>[] = [
    column('startingValue', 'Starting value', 'number', 'startingValue'),
    column('flows', 'Deposits and withdrawals', 'number', 'flows'),
    column('gains', 'Gains on assets', 'number', 'gains'),
    column('interest', 'Interest', 'number', 'interest'),
    column('costs', 'Costs', 'number', 'costs'),
    column('finalValue', 'Final value', 'number', 'finalValue'),
  ];
  const gains = names.map((asset, j) =>
    keyed(
      `gains.${asset}`,
      field<Row>(asset, 'number', ({ assets }) => assets?.[j]),
      { aliases: [asset] },
    ),
  );
  return exportTable<Row>(
    strategies.map((strategy) => ({ name: strategy.name, ...statementOf(strategy) })),
    [strategyName(source, ({ name }) => name), ...totals, ...gains],
    totals.map((total) => total.column.key),
  );
}

function factors(source: Source): ExportTable {
  const { run, evaluation } = source;
  if (!run.factors)
    throw new InputError(
      'BAD_OPTIONS',
      `Run ${run.id} has no factors. Set evaluation.factors in its study, and run it again.`,
    );
  const betas = Object.keys(run.factors).map((name) =>
    keyed(
      `beta.${name}`,
      field<StrategyEvaluation>(name, RATIO, ({ factors }) => factors?.betas[name]),
      { aliases: [name] },
    ),
  );
  return exportTable(evaluation.strategies, [
    strategyName(source, ({ name }) => name),
    column('alpha', 'Alpha', 'percent', ({ factors }) => factors?.alpha),
    column('tStatistic', 't-statistic', RATIO, ({ factors }) => factors?.tStatistic),
    ...betas,
    column('rSquared', 'R-squared', RATIO, ({ factors }) => factors?.rSquared),
  ]);
}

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

const trades = async (source: Source): Promise<ExportTable> =>
  exportTable(await source.readTrades(), [
    strategyName(source, ([strategy]) => String(strategy)),
    rowName('date', 'Date', (trade: TableCell[]) => trade[1]),
    rowName('asset', 'Asset', (trade: TableCell[]) => trade[2]),
    column('amount', 'Amount', 'number', (trade: TableCell[]) => trade[3]),
  ]);

function capacity({ run, evaluation }: Source): ExportTable {
  type Row = CapacityRecord & { readonly initialWealth: number };
  if (!evaluation.capacity)
    throw new InputError(
      'BAD_OPTIONS',
      `Run ${run.id} has no capacity. Add that setting to its study, and run it again.`,
    );
  const rows = evaluation.capacity.flatMap(({ initialWealth, strategies, benchmark }) =>
    [...strategies, ...(strategies.some(({ name }) => name === benchmark.name) ? [] : [benchmark])].map((record) => ({
      ...record,
      initialWealth,
    })),
  );
  return exportTable(rows, [
    rowName('strategy', 'Strategy', 'name'),
    keyed('initialWealth', field<Row>('Initial wealth', 'number', 'initialWealth'), { namesRow: true }),
    column('status', 'Status', 'text', 'status'),
    column('cagr', 'CAGR', 'percent', 'cagr'),
    column('cagrDifference', 'CAGR difference', 'percent', 'cagrDifference'),
    column('sharpe', 'Sharpe', RATIO, 'sharpe'),
    column('sharpeDifference', 'Sharpe difference', RATIO, 'sharpeDifference'),
    column('costDrag', 'Cost drag', 'percent', 'costDrag'),
    column('annualTurnover', 'Turnover a year', 'percent', 'annualTurnover'),
    column('fallbacks', 'Fallbacks', 'integer', 'fallbacks'),
    column('largeTrades', 'Large trades', 'integer', 'largeTrades'),
  ]);
}

export const EXPORT_TABLES = {
  metrics,
  comparisons,
  years,
  attribution,
  factors,
  assets,
  correlations,
  'expected-realised': (source) => expectedAndRealised(source.run, source.reader, labeller(source)),
  wealth(source) {
    const { dates, strategies } = source.run;
    return byDate(
      dates,
      byStrategy(source, 'number', (i) => wealthOf(strategies[i], dates.length)),
    );
  },
  returns(source) {
    const { dates, strategies } = source.run;
    return byDate(
      dates.slice(1),
      byStrategy(source, 'percent', (i) => [...strategies[i].periods.netReturn]),
    );
  },
  weights: (source) =>
    byRebalance(
      source,
      source.run.assets.map((asset, j) => column(asset, asset, WEIGHT, ({ weights }) => weights[j])),
    ),
  trades,
  rebalances: (source) => byRebalance(source, REBALANCES),
  capacity,
} satisfies Record<string, (source: Source) => ExportTable | Promise<ExportTable>>;
