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

type Roll = (strategy: ReportedStrategy) => ChartValues;

export function rollingSection(report: ReportData): Content {
  const { riskFree, periodsPerYear, frequency } = report.run;
  const window = Math.max(2, Math.round(RISK_YEARS[frequency] * periodsPerYear));
  const risk = (key: MetricKey, title: string, roll: Roll): Pane => [
    metricAxis(key).label,
    canRoll(report, window) && rollingChart(report, key, title, window, roll),
  ];
  return [
    tabsOf(
      'Length of the window',
      RETURN_YEARS.map((years): Pane => [counted(years, 'year'), returnsOver(report, years)]),
    ),
    tabsOf('Metric', [
      risk('sharpe', 'Rolling Sharpe ratio', ({ track }) =>
        rollingSharpe(returnsOf(track), riskFree, window, periodsPerYear),
      ),
      risk('volatility', 'Rolling volatility', ({ track }) =>
        rollingVolatility(returnsOf(track), window, periodsPerYear),
      ),
    ]),
  ];
}

const canRoll = ({ run }: ReportData, window: number): boolean => run.dates.length - 1 >= (1 + LEAST_ROLL) * window;

function rollingChart(report: ReportData, key: MetricKey, title: string, window: number, roll: Roll): Content {
  const { chart, thinning } = linesOf(report, metricAxis(key), roll, { first: window });
  const caption = sentences(
    `Over the ${counted(window, periodName(report.run))} up to each date, scaled to a year.`,
    thinning,
  );
  return chart.series.some(({ values }) => values.some((value) => value !== null)) && chartBlock(title, caption, chart);
}

function returnsOver(report: ReportData, years: number): Content {
  const { run, featured, benchmark, selection } = report;
  const window = Math.max(1, Math.round(years * run.periodsPerYear));
  if (!canRoll(report, window)) return false;
  const rolled = new Map(featured.map((one) => [one, rollingCagr(returnsOf(one.track), window, run.periodsPerYear)]));
  const roll: Roll = (strategy) => rolled.get(strategy) ?? [];
  const rows = featured.map((strategy) => {
    const own = roll(strategy);
    const figures = own.filter((value) => value !== null);
    const [worst, median, best] = figures.length > 0 ? sampleQuantiles(figures, [0, 0.5, 1]) : [];
    const ahead = strategy === benchmark || benchmark.neverDecided ? null : shareAbove(own, roll(benchmark));
    return { name: strategy.name, worst, median, best, gained: shareAbove(own), ahead };
  });
  const chart = rollingChart(report, 'cagr', `Rolling ${years}-year return`, window, roll);
  const caption = sentences('The windows overlap, so the shares describe the past and are not a test.', selection);
  const table = strategyTable(`Every ${years}-year window`, caption, rows, [
    field('Worst', 'percent', 'worst'),
    field('Median', 'percent', 'median'),
    field('Best', 'percent', 'best'),
    field('With a gain', WHOLE_PERCENT, 'gained'),
    optional(field<(typeof rows)[number]>('Ahead of the benchmark', WHOLE_PERCENT, 'ahead')),
  ]);
  return chart && [chart, table];
}

/** Of the dates on which both have a value; without `others`, above 0. Rounding alone must not put one ahead of its twin. */
function shareAbove(values: ChartValues, others?: ChartValues): number | null {
  let [above, all] = [0, 0];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const other = others ? (others[k] ?? null) : 0;
    if (value === null || other === null) continue;
    all++;
    if (value > other + 1e-12) above++;
  }
  return all > 0 ? above / all : null;
}
