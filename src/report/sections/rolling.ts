import { counted, field } from '../../common/index.js';
import { returnsOf, rollingCagr, rollingSharpe, rollingVolatility, type MetricKey } from '../../evaluate/index.js';
import { sampleQuantiles } from '../../math/index.js';
import type { ChartValues } from '../page/chart.js';
import { linesOf } from '../page/lines.js';
import { chartBlock, sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricAxis, optional, strategyTable, WHOLE_PERCENT } from '../page/tables.js';

const RETURN_YEARS = [1, 3, 5];
/** Coarse data needs several years for a volatility. */
const RISK_YEARS = { daily: 1, weekly: 1, monthly: 3, quarterly: 5, yearly: 10 };
/** A window must roll by at least this share of its length to show anything that the whole record does not. */
const LEAST_ROLL = 0.25;

type Roll = (returns: Float64Array) => ChartValues;

export function rollingSection(report: ReportData): Content {
  const { riskFree, periodsPerYear, frequency } = report.run;
  const window = Math.max(2, Math.round(RISK_YEARS[frequency] * periodsPerYear));
  const risk = (key: MetricKey, title: string, roll: Roll): Pane => [
    metricAxis(key).label,
    rollingChart(report, key, title, window, roll),
  ];
  return [
    tabsOf(
      'Length of the window',
      RETURN_YEARS.map((years): Pane => [counted(years, 'year'), returnsOver(report, years)]),
    ),
    tabsOf('Metric', [
      risk('sharpe', 'Rolling Sharpe ratio', (returns) => rollingSharpe(returns, riskFree, window, periodsPerYear)),
      risk('volatility', 'Rolling volatility', (returns) => rollingVolatility(returns, window, periodsPerYear)),
    ]),
  ];
}

function rollingChart(report: ReportData, key: MetricKey, title: string, window: number, roll: Roll): Content {
  const { run } = report;
  if (run.dates.length - 1 < (1 + LEAST_ROLL) * window) return false;
  const { chart, thinning } = linesOf(report, metricAxis(key), ({ track }) => roll(returnsOf(track)), {
    first: window,
  });
  const caption = sentences(
    `Over the ${counted(window, periodName(run))} up to each date, scaled to a year.`,
    thinning,
  );
  return chart.series.some(({ values }) => values.some((value) => value !== null)) && chartBlock(title, caption, chart);
}

function returnsOver(report: ReportData, years: number): Content {
  const { run, featured, benchmark, selection } = report;
  const window = Math.max(1, Math.round(years * run.periodsPerYear));
  const roll: Roll = (returns) => rollingCagr(returns, window, run.periodsPerYear);
  const chart = rollingChart(report, 'cagr', `Rolling ${years}-year return`, window, roll);
  if (!chart) return false;
  const theirs = roll(returnsOf(benchmark.track));
  const rowOf = (strategy: ReportedStrategy) => {
    const own = roll(returnsOf(strategy.track));
    const figures = own.filter((value) => value !== null);
    const [worst, median, best] = figures.length > 0 ? sampleQuantiles(figures, [0, 0.5, 1]) : [];
    const leads = own.flatMap((value, k) =>
      value === null || (theirs[k] ?? null) === null ? [] : value - Number(theirs[k]),
    );
    const isRival = strategy !== benchmark && !benchmark.neverDecided;
    return {
      name: strategy.name,
      worst,
      median,
      best,
      gained: shareAbove0(figures),
      ahead: isRival ? shareAbove0(leads) : null,
    };
  };
  type Row = ReturnType<typeof rowOf>;
  const caption = sentences('The windows overlap, so the shares describe the past and are not a test.', selection);
  return [
    chart,
    strategyTable(`Every ${years}-year window`, caption, featured.map(rowOf), [
      field('Worst', 'percent', 'worst'),
      field('Median', 'percent', 'median'),
      field('Best', 'percent', 'best'),
      field('With a gain', WHOLE_PERCENT, 'gained'),
      optional(field<Row>('Ahead of the benchmark', WHOLE_PERCENT, 'ahead')),
    ]),
  ];
}

/** Rounding alone must not put a strategy ahead of its twin. */
const shareAbove0 = (values: readonly number[]): number | null =>
  values.length > 0 ? values.filter((value) => value > 1e-12).length / values.length : null;
