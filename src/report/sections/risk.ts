import { counted } from '../../common/index.js';
import {
  correlationMatrix,
  MIN_TEST_PERIODS,
  namesOf,
  returnsOf,
  rollingSharpe,
  rollingVolatility,
  type MetricKey,
} from '../../evaluate/index.js';
import type { ChartValues, Plot } from '../page/chart.js';
import { basisOf } from '../page/drawdown-basis.js';
import { NOT_ENOUGH_DATA } from '../page/format.js';
import { linesOf, rounded } from '../page/lines.js';
import {
  chartBlock,
  notEnoughData,
  sentences,
  tabsOf,
  text,
  type Block,
  type Content,
  type Pane,
} from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricAxis } from '../page/tables.js';

const RISKS = ['volatility', 'cvar95', 'maxDrawdown'] as const;

/** Coarse data needs several years in a window. */
const ROLLING_YEARS = { daily: 1, weekly: 1, monthly: 3, quarterly: 5, yearly: 10 };

/** A labelled point for each strategy that has both figures. A ruined one would squeeze the others into a corner. */
function pointsOf(strategies: readonly ReportedStrategy[], risk: MetricKey): Plot['series'] {
  return strategies.flatMap(({ name, track, metrics: { [risk]: x, cagr: y } }) =>
    x === null || y === null || track.status === 'ruined'
      ? []
      : [{ name, style: 'points', points: [{ x: rounded(x), y: rounded(y), label: name }] }],
  );
}

export function riskAndReturnSection({ run, ranked, coloured, hidden }: ReportData): Content {
  const caption = sentences(
    'Up and to the left is better.',
    hidden.length > 0 && 'The grey points are the other strategies.',
    ranked.some(({ track }) => track.status === 'ruined') && 'Ruined strategies are off the chart.',
  );
  const others = ranked.filter((strategy) => !coloured.includes(strategy));
  const panes = RISKS.map((risk): Pane => {
    const [x, y] = [metricAxis(risk), metricAxis('cagr')];
    // One series for all the rest draws far faster than a thousand. No strategy has an empty name.
    const crowd = {
      name: '',
      style: 'points',
      points: pointsOf(others, risk).flatMap(({ points }) => points),
    } as const;
    const series = [...pointsOf(coloured, risk), crowd].filter(({ points }) => points.length > 0);
    const chart: Plot = { kind: 'plot', ofStrategies: true, x, y, series };
    const about = sentences(caption, basisOf(risk, run));
    return [x.label, series.length > 0 && chartBlock(`${x.label} and ${y.label}`, about, chart)];
  });
  return tabsOf('Measure of risk', panes) || notEnoughData('to measure risk');
}

export function rollingSection(report: ReportData): Content {
  const { run } = report;
  const { riskFree, periodsPerYear } = run;
  const window = Math.max(2, Math.round(ROLLING_YEARS[run.frequency] * periodsPerYear));
  const length = counted(window, periodName(run));
  if (run.dates.length - 1 <= window) return notEnoughData(`for a rolling window of ${length}`);
  const block = (key: MetricKey, title: string, roll: (returns: Float64Array) => ChartValues): Block => {
    const valuesOf = ({ track }: ReportedStrategy) => roll(returnsOf(track));
    const { chart, thinning } = linesOf(report, metricAxis(key), valuesOf, { first: window });
    const caption = sentences(`Over the ${length} up to each date, scaled to a year.`, thinning);
    const defined = chart.series.some(({ values }) => values.some((value) => value !== null));
    return defined ? chartBlock(title, caption, chart) : text('note', `${title}: ${NOT_ENOUGH_DATA}.`);
  };
  return [
    block('sharpe', 'Rolling Sharpe ratio', (returns) => rollingSharpe(returns, riskFree, window, periodsPerYear)),
    block('volatility', 'Rolling volatility', (returns) => rollingVolatility(returns, window, periodsPerYear)),
  ];
}

export function correlationSection({ run, featured, selection }: ReportData): Content {
  if (featured.length < 2) return false;
  // The few returns of a strategy that ended early would correlate with anything.
  const shown = featured.filter(({ track }) => track.periods.length >= MIN_TEST_PERIODS);
  const cells = correlationMatrix(shown.map(({ track }) => returnsOf(track))).map((row) =>
    row.map((cell) => cell && rounded(cell)),
  );
  const figures = cells.flatMap((row, i) => row.slice(0, i)).filter((cell) => cell !== null);
  if (figures.length === 0) return notEnoughData('for a correlation');
  const names = { label: 'Strategy', names: namesOf(shown) };
  const caption = sentences(
    'Two strategies with a correlation near 1 are one bet: holding both spreads no risk.',
    shown.length < featured.length && `Those with fewer than ${MIN_TEST_PERIODS} returns are left out.`,
    selection,
  );
  return chartBlock(`Correlation of ${run.frequency} returns`, caption, {
    kind: 'heatMap',
    value: { label: 'Correlation', format: 'number' },
    rows: names,
    columns: names,
    numbered: true,
    floor: 0.5,
    cells,
    centre: figures.some((cell) => cell < 0) ? 0 : undefined,
    decimals: 2,
  });
}
