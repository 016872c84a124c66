// Tables of how the strategies did.
import { field, InputError } from '../../common/index.js';
import {
  finalValueOf,
  findingOf,
  metricCatalogue,
  shownComparisons,
  wholeYears,
  type CapacityRecord,
  type StrategyEvaluation,
} from '../../evaluate/index.js';
import { metricField, RATIO } from '../page/tables.js';
import { column, exportTable, extra, keyed, rowName, type ExportField, type ExportTable } from './columns.js';
import { byStrategy, labeller, strategyName, type Source } from './source.js';

const RANKING = ['cagr', 'volatility', 'maxDrawdown', 'annualTurnover', 'sharpe', 'sharpeDifference', 'adjustedPValue'];

export function metrics(source: Source): ExportTable {
  type Row = StrategyEvaluation & { readonly finalValue: number | null; readonly status: string };
  const { run, evaluation, reader } = source;
  const comparisons = shownComparisons(evaluation);
  const rows = evaluation.strategies.map((strategy, i) => ({
    ...strategy,
    finalValue: finalValueOf(run.strategies[i]),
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

export function comparisons(source: Source): ExportTable {
  const { run, evaluation, reader } = source;
  const shown = shownComparisons(evaluation);
  const findings = new Map(run.strategies.map((one) => [one.name, findingOf(one, run.benchmark, shown.get(one.name))]));
  return exportTable(
    evaluation.comparisons,
    [
      strategyName(source, ({ strategy }) => strategy, `Strategy, against ${run.benchmark}`),
      column('benchmark', 'Benchmark', 'text', 'benchmark'),
      column('sharpeDifference', 'Sharpe difference', RATIO, 'sharpeDifference'),
      column('lower', 'Lower end', RATIO, ({ interval }) => interval?.lower),
      column('upper', 'Upper end', RATIO, ({ interval }) => interval?.upper),
      column('pValue', 'p-value', 'probability', 'pValue'),
      column('adjustedPValue', 'Adjusted p-value', 'probability', 'adjustedPValue'),
      column('outcome', 'Finding', 'text', reader === 'program' ? 'outcome' : ({ strategy }) => findings.get(strategy)),
    ],
    ['sharpeDifference', 'lower', 'upper', 'adjustedPValue', 'outcome'],
  );
}

export function years(source: Source): ExportTable {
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

export function capacity({ run, evaluation }: Source): ExportTable {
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
