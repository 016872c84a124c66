import { counted } from '../../common/index.js';
import { calendarReturns, namesOf, returnsOf, type MetricKey, type Run } from '../../evaluate/index.js';
import type { HeatMap } from '../page/chart.js';
import { basisOf, drawdownBasis } from '../page/drawdown-basis.js';
import { NOT_ENOUGH_DATA } from '../page/format.js';
import { rounded } from '../page/lines.js';
import {
  chartBlock,
  menuOf,
  notEnoughData,
  sentences,
  tabsOf,
  text,
  type Block,
  type Content,
  type Pane,
} from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { lowerIsBetter, metricAxis, metricField, strategyTable } from '../page/tables.js';

const YEARLY_METRICS = ['totalReturn', 'sharpe', 'volatility', 'maxDrawdown'] as const;
const PERIOD_METRICS = ['totalReturn', 'cagr', 'volatility', 'sharpe', 'maxDrawdown', 'cvar95'] as const;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const hasMonths = ({ frequency }: Run): boolean => frequency !== 'quarterly' && frequency !== 'yearly';

export function calendarSection(report: ReportData): Content {
  const { run, featured, benchmark } = report;
  const years = YEARLY_METRICS.map((key) => yearly(report, key));
  const months = featured.map((strategy): Pane => [strategy.name, hasMonths(run) && monthly(report, strategy)]);
  const periods = benchmark.periods.map(({ name }, k): Pane => [name, namedPeriod(report, k)]);
  return [tabsOf('Metric', years), menuOf('Strategy', months), tabsOf('Period', periods)];
}

const hasFigures = (cells: HeatMap['cells']): boolean => cells.some((row) => row.some((cell) => cell !== null));

function yearly({ run, featured, benchmark, selection }: ReportData, key: MetricKey): Pane {
  const value = key === 'totalReturn' ? { ...metricAxis(key), label: 'Return' } : metricAxis(key);
  const cells = featured.map(({ years }) => years.map(({ metrics }) => metrics[key]));
  const chart: HeatMap = {
    kind: 'heatMap',
    value,
    rows: { label: 'Strategy', names: namesOf(featured) },
    columns: { label: 'Year', names: namesOf(benchmark.years) },
    cells,
    centre: key === 'totalReturn' || key === 'sharpe' ? 0 : undefined,
    lowerIsBetter: lowerIsBetter(key),
    decimals: key === 'sharpe' ? 2 : 1,
  };
  const caption = sentences(
    `The first year starts on ${run.dates[0]}, and the last ends on ${run.dates.at(-1)}.`,
    basisOf(key, run),
    selection,
  );
  return [value.label, hasFigures(cells) && chartBlock(`${value.label} by year`, caption, chart)];
}

function monthly({ run, benchmark }: ReportData, { name, track }: ReportedStrategy): Block {
  const years = namesOf(benchmark.years);
  const cells = years.map(() => new Array<number | null>(MONTHS.length).fill(null));
  for (const { name: month, value } of calendarReturns(returnsOf(track), run.dates, 'month')) {
    // A ruined account has no returns, not a loss of everything in each later month.
    if (track.endedOn && month > track.endedOn) break;
    cells[years.indexOf(month.slice(0, 4))][Number(month.slice(5)) - 1] = value && rounded(value);
  }
  if (!hasFigures(cells)) return notEnoughData('for monthly returns');
  const caption = run.frequency === 'weekly' ? 'A week counts in the month in which it ends.' : undefined;
  return chartBlock(`Monthly returns of ${name}`, caption, {
    kind: 'heatMap',
    value: { label: 'Return', format: 'percent' },
    rows: { label: 'Year', names: years },
    columns: { label: 'Month', names: MONTHS },
    cells,
    centre: 0,
    decimals: 1,
  });
}

function namedPeriod({ run, featured, benchmark, selection }: ReportData, k: number): Block {
  const { name, from, to, observations } = benchmark.periods[k];
  if (observations === 0)
    return text('note', `${name}: ${NOT_ENOUGH_DATA}, as no return of the run falls in this period.`);
  const caption = sentences(
    `${counted(observations, `${run.frequency} return`)}, from ${from} to ${to}.`,
    drawdownBasis(run),
    selection,
  );
  const rows = featured.map((strategy) => ({ name: strategy.name, metrics: strategy.periods[k].metrics }));
  return strategyTable(name, caption, rows, PERIOD_METRICS.map(metricField));
}
