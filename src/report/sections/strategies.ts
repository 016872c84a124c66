import { caveatInWords, endOf } from '../../backtest/index.js';
import { field, inPercent, type TableField } from '../../common/index.js';
import { returnsOf, setApartNote, type Drawdown, type Run, type TestedStrategy } from '../../evaluate/index.js';
import { binned } from '../page/bins.js';
import type { Histogram, Plot } from '../page/chart.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell, NOT_ENOUGH_DATA, shortened } from '../page/format.js';
import { rounded, thinned } from '../page/lines.js';
import {
  chartBlock,
  factsOf,
  half,
  menuOf,
  notEnoughData,
  text,
  type Block,
  type Content,
  type Fact,
  type Pane,
} from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricColumn, tableBlock } from '../page/tables.js';
import { latestHoldings, weightsOverTime } from './holdings.js';
import { selectedOverTime, stagesInWords } from './stages.js';

const MOST_SPECTRUM_POINTS = 300;
const LONGEST_SETTING = 120;

const DRAWDOWN_FIELDS: TableField<Drawdown>[] = [
  field('Peak', 'text', 'peak'),
  field('Trough', 'text', 'trough'),
  field('Regained', 'text', ({ recovery }) => recovery ?? 'not yet'),
  field('Depth', { format: 'percent', decimals: 1 }, 'depth'),
];

export function strategiesSection(report: ReportData): Content {
  const { featured, benchmark, selection } = report;
  const benchmarkLast = [...featured.filter((strategy) => strategy !== benchmark), benchmark];
  const panes = benchmarkLast.map((strategy): Pane => [strategy.name, profile(report, strategy)]);
  return [!!selection && text('note', selection), menuOf('Strategy', panes)];
}

function profile(report: ReportData, strategy: ReportedStrategy): Content {
  const { run } = report;
  const { name, track, drawdowns } = strategy;
  if (strategy.neverDecided) return text('alert', setApartNote([name]));
  return [
    factsOf(facts(strategy)),
    stagesInWords(report, track),
    track.status !== 'ok' && text('alert', endOf(track)),
    track.caveats?.map((caveat) => text('alert', caveatInWords(caveat))),
    weightsOverTime(report, track),
    selectedOverTime(report, strategy),
    latestHoldings(run, track),
    distribution(run, strategy),
    spectrum(track),
    drawdowns.length > 0 && half(tableBlock('Deepest drawdowns', drawdownBasis(run), drawdowns, DRAWDOWN_FIELDS)),
  ];
}

function facts({ track, metrics }: ReportedStrategy): Fact[] {
  const figures = (['cagr', 'volatility', 'sharpe', 'maxDrawdown'] as const).map((key): Fact => {
    const { label, format, decimals } = metricColumn(key);
    return [label, formatCell(metrics[key] ?? NOT_ENOUGH_DATA, format, decimals ?? 1)];
  });
  const settings = Object.entries({ ...track.params, ...track.cell?.values }).flatMap(([key, value]): Fact[] =>
    value === undefined ? [] : [[key, shortened(settingInWords(value, key === 'weights'), LONGEST_SETTING)]],
  );
  return [...figures, ['Model', track.use], ...settings];
}

/** Such as "MSFT 60%, JNJ 40%". */
function settingInWords(value: unknown, areWeights: boolean, isNested = false): string {
  if (typeof value === 'number' && areWeights) return inPercent(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Array.isArray(value)
    ? value.map((item: unknown) => settingInWords(item, areWeights, true))
    : Object.entries(value).map(([key, item]) => `${key} ${settingInWords(item, areWeights, true)}`);
  return isNested ? `(${parts.join(', ')})` : parts.join(', ') || 'none';
}

function distribution(run: Run, { track, metrics }: ReportedStrategy): Block {
  if (track.periods.length < 2) return notEnoughData('for a distribution of returns');
  const chart: Histogram = {
    kind: 'histogram',
    x: { label: 'Return', format: 'percent' },
    counted: 'Periods',
    strategy: track.name,
    markers: metrics.var95 === null ? [] : [{ label: metricColumn('var95').label, value: -metrics.var95 }],
    ...binned(returnsOf(track)),
  };
  return half(chartBlock('Distribution of returns', `All ${run.frequency} returns, after any costs.`, chart));
}

function spectrum({ name, spectrum: weights }: TestedStrategy): Content {
  if (!weights) return false;
  const { positions } = thinned(weights.length, MOST_SPECTRUM_POINTS);
  const points = positions.map((k) => ({ x: k + 1, y: rounded(weights[k]) }));
  const chart: Plot = {
    kind: 'plot',
    low: true,
    ofStrategies: true,
    x: { label: 'Rank of the loss, worst first', format: 'number' },
    y: { label: 'Weight', format: 'percent' },
    series: [{ name, style: 'line', points }],
  };
  return half(chartBlock('Risk spectrum', 'How much each loss in the window counts as risk.', chart));
}
