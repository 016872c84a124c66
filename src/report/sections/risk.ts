import { counted } from '../../common/index.js';
import {
  correlationMatrix,
  MIN_TEST_PERIODS,
  returnsOf,
  rollingSharpe,
  rollingVolatility,
} from '../../evaluate/index.js';
import type { Plot, Values } from '../page/chart.js';
import { basisOf } from '../page/drawdown-basis.js';
import { NOT_ENOUGH_DATA } from '../page/format.js';
import { linesOf, rounded } from '../page/lines.js';
import { sentences, tabsOf, text, type Block, type Section } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricAxis } from '../page/strategy-table.js';

const RISKS = ['volatility', 'cvar95', 'maxDrawdown'] as const;

/** Coarse data needs several years in a window. */
const ROLLING_YEARS = { daily: 1, weekly: 1, monthly: 3, quarterly: 5, yearly: 10 };

/** A labelled point for each strategy that has both figures. A ruined one would squeeze the others into a corner. */
function pointsOf(
  strategies: readonly ReportedStrategy[],
  placeOf: (strategy: ReportedStrategy) => Values,
): Plot['series'] {
  return strategies.flatMap((strategy) => {
    const [x = null, y = null] = placeOf(strategy);
    const { name } = strategy;
    return x === null || y === null || strategy.entry.status === 'ruined'
      ? []
      : [{ name, style: 'points', points: [{ x: rounded(x), y: rounded(y), label: name }] }];
  });
}

export function riskAndReturnSection({ run, ranked, coloured, hidden }: ReportData): Section {
  const caption = sentences(
    'Up and to the left is better.',
    hidden.length > 0 && 'The grey points are the other strategies.',
    ranked.some(({ entry }) => entry.status === 'ruined') && 'Ruined strategies are off the chart.',
  );
  const others = ranked.filter((strategy) => !coloured.includes(strategy));
  const panels = RISKS.flatMap((risk) => {
    const [x, y] = [metricAxis(risk), metricAxis('cagr')];
    const placeOf = ({ metrics }: ReportedStrategy) => [metrics[risk], metrics.cagr];
    // One series for all the rest draws far faster than a thousand. No strategy has an empty name.
    const crowd = pointsOf(others, placeOf).flatMap(({ points }) => points);
    const series = [
      ...pointsOf(coloured, placeOf),
      ...(crowd.length > 0 ? [{ name: '', style: 'points' as const, points: crowd }] : []),
    ];
    const block: Block = {
      kind: 'chart',
      title: `${x.label} and ${y.label}`,
      caption: sentences(caption, basisOf(risk, run)),
      chart: { kind: 'plot', ofStrategies: true, x, y, series },
    };
    return series.length > 0 ? [{ name: x.label, blocks: [block] }] : [];
  });
  const blocks =
    panels.length > 0
      ? tabsOf('Measure of risk', panels)
      : [text('note', `There is ${NOT_ENOUGH_DATA} to measure risk.`)];
  return { id: 'risk', title: 'Risk against return', blocks };
}

export function rollingSection(subject: ReportData): Section {
  const { run } = subject;
  const heading = { id: 'rolling', title: 'Rolling Sharpe and volatility' };
  const window = Math.max(2, Math.round(ROLLING_YEARS[run.frequency] * run.periodsPerYear));
  const length = counted(window, periodName(run));
  if (run.dates.length - 1 <= window)
    return { ...heading, blocks: [text('note', `There is ${NOT_ENOUGH_DATA} for a rolling window of ${length}.`)] };
  const block = (key: 'sharpe' | 'volatility', title: string, roll: (returns: Float64Array) => Values): Block => {
    const { chart, thinning } = linesOf(subject, metricAxis(key), ({ entry }) => roll(returnsOf(entry)), {
      first: window,
    });
    const caption = sentences(`Over the ${length} up to each date, scaled to a year.`, thinning);
    const defined = chart.series.some(({ values }) => values.some((value) => value !== null));
    return defined ? { kind: 'chart', title, caption, chart } : text('note', `${title}: ${NOT_ENOUGH_DATA}.`);
  };
  return {
    ...heading,
    blocks: [
      block('sharpe', 'Rolling Sharpe ratio', (returns) =>
        rollingSharpe(returns, run.riskFree, window, run.periodsPerYear),
      ),
      block('volatility', 'Rolling volatility', (returns) => rollingVolatility(returns, window, run.periodsPerYear)),
    ],
  };
}

export function correlationSection({ run, featured, selection }: ReportData): Section {
  const heading = { id: 'correlation', title: 'Correlation' };
  if (featured.length < 2) return { ...heading, blocks: [] };
  // The few returns of a strategy that ended early would correlate with anything.
  const shown = featured.filter(({ entry }) => returnsOf(entry).length >= MIN_TEST_PERIODS);
  const cells = correlationMatrix(shown.map(({ entry }) => returnsOf(entry))).map((row) =>
    row.map((cell) => cell && rounded(cell)),
  );
  const figures = cells.flatMap((row, i) => row.slice(0, i)).filter((cell) => cell !== null);
  if (figures.length === 0)
    return { ...heading, blocks: [text('note', `There is ${NOT_ENOUGH_DATA} for a correlation.`)] };
  const names = { label: 'Strategy', names: shown.map(({ name }) => name) };
  const centre = figures.some((cell) => cell < 0) ? 0 : undefined;
  const block: Block = {
    kind: 'chart',
    title: `Correlation of ${run.frequency} returns`,
    caption: sentences(
      'Two strategies with a correlation near 1 are one bet: holding both spreads no risk.',
      shown.length < featured.length && `Those with fewer than ${MIN_TEST_PERIODS} returns are left out.`,
      selection,
    ),
    chart: {
      kind: 'heatMap',
      value: { label: 'Correlation', format: 'number' },
      rows: names,
      columns: names,
      numbered: true,
      floor: 0.5,
      cells,
      centre,
      decimals: 2,
    },
  };
  return { ...heading, blocks: [block] };
}
