import { counted } from '../../common/index.js';
import { calendarReturns, returnsOf, type MetricKey } from '../../evaluate/index.js';
import type { HeatMap } from '../page/chart.js';
import { basisOf, drawdownBasis } from '../page/drawdown-basis.js';
import { NOT_ENOUGH_DATA } from '../page/format.js';
import { rounded } from '../page/lines.js';
import { menuOf, sentences, tabsOf, text, type Block, type Panel, type Section } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricAxis, metricField, strategyTable } from '../page/strategy-table.js';

const YEARLY_METRICS = ['totalReturn', 'sharpe', 'volatility', 'maxDrawdown'] as const;
const PERIOD_METRICS = ['totalReturn', 'cagr', 'volatility', 'sharpe', 'maxDrawdown', 'cvar95'] as const;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export function calendarSection(subject: ReportData): Section {
  const { run, featured, benchmark } = subject;
  const hasMonths = run.frequency !== 'quarterly' && run.frequency !== 'yearly';
  const years = YEARLY_METRICS.flatMap((key) => yearly(subject, key));
  const months = featured.map((strategy) => ({ name: strategy.name, blocks: [monthly(subject, strategy)] }));
  const periods = benchmark.periods.map(({ name }, k) => ({ name, blocks: [namedPeriod(subject, k)] }));
  return {
    id: 'calendar',
    title: hasMonths ? 'Years and months' : 'Years',
    blocks: [...tabsOf('Metric', years), ...menuOf('Strategy', hasMonths ? months : []), ...tabsOf('Period', periods)],
  };
}

const hasFigures = (cells: HeatMap['cells']): boolean => cells.some((row) => row.some((cell) => cell !== null));

function yearly({ run, featured, benchmark, selection }: ReportData, key: MetricKey): Panel[] {
  const value = key === 'totalReturn' ? { ...metricAxis(key), label: 'Return' } : metricAxis(key);
  const cells = featured.map(({ years }) => years.map(({ metrics }) => metrics[key]));
  if (!hasFigures(cells)) return [];
  const chart: HeatMap = {
    kind: 'heatMap',
    value,
    rows: { label: 'Strategy', names: featured.map(({ name }) => name) },
    columns: { label: 'Year', names: benchmark.years.map(({ name }) => name) },
    cells,
    centre: key === 'totalReturn' || key === 'sharpe' ? 0 : undefined,
    decimals: key === 'sharpe' ? 2 : 1,
  };
  const caption = sentences(
    `The first year starts on ${run.dates[0]}, and the last ends on ${run.dates.at(-1)}.`,
    basisOf(key, run),
    selection,
  );
  return [{ name: value.label, blocks: [{ kind: 'chart', title: `${value.label} by year`, caption, chart }] }];
}

function monthly({ run, benchmark }: ReportData, { name, entry }: ReportedStrategy): Block {
  const years = benchmark.years.map((year) => year.name);
  const cells = years.map(() => new Array<number | null>(MONTHS.length).fill(null));
  for (const { name: month, value } of calendarReturns(returnsOf(entry), run.dates, 'month')) {
    // A ruined account has no returns, not a loss of everything in each later month.
    if (entry.endedOn && month > entry.endedOn) break;
    cells[years.indexOf(month.slice(0, 4))][Number(month.slice(5)) - 1] = value && rounded(value);
  }
  if (!hasFigures(cells)) return text('note', `There is ${NOT_ENOUGH_DATA} for monthly returns.`);
  return {
    kind: 'chart',
    title: `Monthly returns of ${name}`,
    caption: run.frequency === 'weekly' ? 'A week counts in the month in which it ends.' : undefined,
    chart: {
      kind: 'heatMap',
      value: { label: 'Return', format: 'percent' },
      rows: { label: 'Year', names: years },
      columns: { label: 'Month', names: MONTHS },
      cells,
      centre: 0,
      decimals: 1,
    },
  };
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
  return strategyTable<(typeof rows)[number]>({ title: name, caption }, rows, PERIOD_METRICS.map(metricField));
}
