import { counted, field, tableOf, type TableField } from '../../common/index.js';
import { finalValueOf, findingOf, shownComparisons, type EvaluatedRun } from '../../evaluate/index.js';
import { drawdownBasis } from '../../report/index.js';
import { wrap } from './print.js';
import { fitTable } from './table.js';

const MOST_ROWS = 30;

const DRAWDOWN = 'Max\ndrawdown';
/** What a narrow terminal does without, in that order. */
const DISPENSABLE = [
  'Turnover\na year',
  'Sharpe\ndifference',
  'Volatility',
  'Adjusted\np-value',
  'Final\nvalue',
  DRAWDOWN,
];

const [PERCENT, RATIO] = [{ format: 'percent', decimals: 1 } as const, { format: 'number', decimals: 2 } as const];

type Row = ReturnType<typeof rowsOf>[number];

/** The figures of a strategy that never decided are not its own. */
const figure = (...[label, format, of]: Parameters<typeof field<Row>>): TableField<Row> => {
  const { column, of: cellOf } = field<Row>(label, format, of);
  return { column, of: (row) => (row.neverDecided ? null : cellOf(row)) };
};

const FIELDS: TableField<Row>[] = [
  figure('#', 'integer', 'rank'),
  field('Strategy', 'text', 'name'),
  figure('Final\nvalue', 'number', ({ tested }) => finalValueOf(tested)),
  figure('CAGR', PERCENT, ({ metrics }) => metrics.cagr),
  figure('Volatility', PERCENT, ({ metrics }) => metrics.volatility),
  figure(DRAWDOWN, PERCENT, ({ metrics }) => metrics.maxDrawdown),
  figure('Turnover\na year', { format: 'percent', decimals: 0 }, ({ metrics }) => metrics.annualTurnover),
  figure('Sharpe', RATIO, ({ metrics }) => metrics.sharpe),
  figure('Sharpe\ndifference', RATIO, ({ comparison }) => comparison?.sharpeDifference),
  figure('Adjusted\np-value', 'probability', ({ comparison }) => comparison?.adjustedPValue),
  field('Finding', 'text', 'finding'),
];

function rowsOf({ run, evaluation }: EvaluatedRun) {
  const comparisons = shownComparisons(evaluation);
  return evaluation.strategies
    .map((strategy, i) => ({ ...strategy, tested: run.strategies[i], comparison: comparisons.get(strategy.name) }))
    .filter(({ tested }) => tested.listed || tested.name === run.benchmark)
    .sort(
      (a, b) =>
        Number(a.neverDecided) - Number(b.neverDecided) ||
        (b.metrics.sharpe ?? -Number.MAX_VALUE) - (a.metrics.sharpe ?? -Number.MAX_VALUE),
    )
    .map((row, i) => {
      const { tested, comparison, neverDecided, fallbacks } = row;
      const words = [
        findingOf(tested, run.benchmark, comparison),
        tested.status !== 'ok' && tested.status,
        neverDecided ? 'never decided' : fallbacks > 0 && counted(fallbacks, 'fallback'),
      ];
      return { ...row, rank: i + 1, finding: words.filter(Boolean).join(', ') };
    });
}

/** By Sharpe ratio. A long list keeps its best, and the benchmark. Those that never decided follow, with no figures. */
export function ranking(evaluated: EvaluatedRun): string {
  const all = rowsOf(evaluated);
  const shown = all.filter(({ rank, name }) => rank <= MOST_ROWS || name === evaluated.run.benchmark);
  const table = fitTable(tableOf(shown, FIELDS), DISPENSABLE);
  const rest = all.length > shown.length && `and ${all.length - shown.length} more in the report`;
  const basis = table.split('\n')[0].includes('Max') && drawdownBasis(evaluated.run);
  return [table, rest, basis && wrap(basis)].filter(Boolean).join('\n');
}
