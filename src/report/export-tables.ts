// A run as flat tables, for spreadsheets and papers.
import { wealthOf } from '../backtest/index.js';
import { metricCatalogue, type EvaluatedRun, type TestedStrategy } from '../evaluate/index.js';
import type { Cell, Format } from './page/format.js';
import type { Tabular } from './table-formats.js';

type Contents = Omit<Tabular, 'title'>;

const columnsOf = (format: Format, labels: readonly string[]) => labels.map((label) => ({ label, format }));
const text = (...labels: string[]) => columnsOf('text', labels);

/** A row for each date and a column for each strategy. */
function byDate(
  { run }: EvaluatedRun,
  dates: readonly string[],
  format: Format,
  seriesOf: (entry: TestedStrategy) => Cell[],
): Contents {
  const series = run.strategies.map(seriesOf);
  const columns = [
    ...text('date'),
    ...columnsOf(
      format,
      run.strategies.map(({ name }) => name),
    ),
  ];
  return { columns, rows: dates.map((date, k) => [date, ...series.map((values) => values[k] ?? null)]) };
}

export const EXPORT_TABLES = {
  metrics: ({ evaluation }: EvaluatedRun): Contents => ({
    columns: [
      ...text('strategy'),
      ...metricCatalogue.map(({ key, format }) => ({
        label: key,
        format: format === 'percent' ? format : ('number' as const),
      })),
    ],
    rows: evaluation.strategies.map(({ name, metrics }) => [name, ...metricCatalogue.map(({ key }) => metrics[key])]),
  }),

  comparisons: ({ evaluation }: EvaluatedRun): Contents => ({
    columns: [
      ...text('strategy', 'benchmark'),
      ...columnsOf('number', ['sharpeDifference', 'lower', 'upper']),
      ...columnsOf('probability', ['pValue', 'adjustedPValue']),
      ...text('outcome'),
    ],
    rows: evaluation.comparisons.map(
      ({ strategy, benchmark, sharpeDifference, interval, pValue, adjustedPValue, outcome }) => {
        return [
          strategy,
          benchmark,
          sharpeDifference,
          interval?.lower ?? null,
          interval?.upper ?? null,
          pValue,
          adjustedPValue,
          outcome,
        ];
      },
    ),
  }),

  wealth: (evaluated: EvaluatedRun) =>
    byDate(evaluated, evaluated.run.dates, 'number', (entry) => wealthOf(entry, evaluated.run.dates.length)),

  returns: (evaluated: EvaluatedRun) =>
    byDate(evaluated, evaluated.run.dates.slice(1), 'percent', ({ periods }) =>
      periods.map(({ netReturn }) => netReturn),
    ),

  weights: ({ run }: EvaluatedRun): Contents => ({
    columns: [...text('strategy', 'date'), ...columnsOf('percent', run.assets)],
    rows: run.strategies.flatMap(({ name, rebalances }) =>
      rebalances.map(({ date, weights }) => [name, date, ...weights]),
    ),
  }),

  trades: async (_: EvaluatedRun, readTrades: () => Promise<Cell[][]>): Promise<Contents> => ({
    columns: [...text('strategy', 'date', 'asset'), ...columnsOf('number', ['amount'])],
    rows: await readTrades(),
  }),

  rebalances: ({ run }: EvaluatedRun): Contents => ({
    columns: [
      ...text('strategy', 'date', 'tradedOn', 'status', 'reason', 'solver'),
      ...columnsOf('scientific', ['objective', 'gap']),
      ...columnsOf('percent', ['turnover', 'expectedMean', 'expectedStdev', 'expectedVar95', 'expectedCvar95']),
    ],
    rows: run.strategies.flatMap(({ name, rebalances }) =>
      rebalances.map(
        ({
          date,
          tradedOn,
          status,
          reason,
          solver,
          objective,
          gap,
          turnover,
          expected: { mean, stdev, var95, cvar95 },
        }) =>
          [name, date, tradedOn, status, reason, solver, objective, gap, turnover, mean, stdev, var95, cvar95].map(
            (cell) => cell ?? null,
          ),
      ),
    ),
  }),
};
