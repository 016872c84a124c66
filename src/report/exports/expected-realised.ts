// Table 1 of Feng and Tan (2012): the distribution of the returns that each strategy expected, and of those it realised.
import type { Track } from '../../backtest/index.js';
import { field, InputError } from '../../common/index.js';
import { returnsOf, type Run, type TestedStrategy } from '../../evaluate/index.js';
import { momentsOf } from '../../math/index.js';
import { exportTable, keyed, rowName, type ExportTable, type Reader } from './columns.js';

const STATISTICS = [
  { key: 'mean', label: 'Mean' },
  { key: 'stdev', label: 'Standard deviation' },
  { key: 'skewness', label: 'Skewness' },
  { key: 'excessKurtosis', label: 'Excess kurtosis' },
  { key: 'sharpePerPeriod', label: 'Sharpe per period' },
] as const;

type Statistic = (typeof STATISTICS)[number];

/** For each period from the first trade on, the in-window mean return of the latest decision that was traded. */
function expectedReturns({ periods, rebalances: { tradeStep, expected } }: Track): Float64Array {
  const means = new Float64Array(periods.length);
  let start = periods.length;
  for (let k = tradeStep.length - 1; k >= 0; k--) {
    if (!(tradeStep[k] < start) || Number.isNaN(expected.mean[k])) continue;
    means.fill(expected.mean[k], tradeStep[k], start);
    start = tradeStep[k];
  }
  return means.subarray(start);
}

function statisticsOf(returns: Float64Array, riskFree: readonly number[]): Record<Statistic['key'], number> {
  const { count, mean, stdev, skewness, kurtosis } = momentsOf(returns);
  const excess = momentsOf(returns.map((value, t) => value - riskFree[t]));
  // As in the metrics: the shape of fewer than four returns is set by their number.
  const shape = count < 4 ? { skewness: NaN, excessKurtosis: NaN } : { skewness, excessKurtosis: kurtosis - 3 };
  return { mean, stdev, ...shape, sharpePerPeriod: excess.mean / excess.stdev };
}

/** A pair of columns for each strategy, and a panel for each grid. `labelOf` gives a strategy's name for people. */
export function expectedAndRealised(run: Run, reader: Reader, labelOf: (name: string) => string): ExportTable {
  const decimals = run.frequency === 'daily' ? 5 : 4;
  const fields = run.strategies.flatMap((strategy) => {
    const expected = expectedReturns(strategy);
    if (expected.length === 0) return [];
    const start = strategy.periods.length - expected.length;
    const series = { Expected: expected, Realised: returnsOf(strategy, 'grossReturn').subarray(start) };
    return Object.entries(series).map(([label, returns]) => {
      const figures = statisticsOf(returns, run.riskFree.slice(start));
      const of = ({ key }: Statistic) => (Number.isFinite(figures[key]) ? figures[key] : null);
      const aliases = [strategy.cell?.family ?? strategy.name, strategy.name];
      const place = { aliases, ...headingsOf(strategy, labelOf(strategy.name)) };
      return keyed(`${strategy.name} ${label.toLowerCase()}`, field(label, { format: 'number', decimals }, of), place);
    });
  });
  if (fields.length === 0) {
    const problem = `No strategy of run ${run.id} has expected returns, which come from an estimation window.`;
    throw new InputError('BAD_OPTIONS', `${problem} Choose a run of a study that has a window.`);
  }
  const statistic = rowName<Statistic>('statistic', 'Statistic', reader === 'program' ? 'key' : 'label');
  return exportTable(STATISTICS, [statistic, ...fields]);
}

function headingsOf({ cell }: TestedStrategy, label: string) {
  const isNamedByGrid = cell && label.startsWith(`${cell.family} `);
  return isNamedByGrid ? { panel: cell.family, group: label.slice(cell.family.length + 1) } : { group: label };
}
