import { caveatInWords, endOf } from '../../backtest/index.js';
import { returnsOf, setApartNote, type Drawdown, type Run, type TestedStrategy } from '../../evaluate/index.js';
import { binned } from '../page/bins.js';
import type { Histogram, Plot } from '../page/chart.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell, NOT_ENOUGH_DATA } from '../page/format.js';
import { rounded, thinned } from '../page/lines.js';
import { menuOf, text, type Block, type Fact, type Section } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricColumn, tableOf, type Field } from '../page/strategy-table.js';
import { contributions, latestHoldings, weightsOverTime } from './holdings.js';

const MOST_SPECTRUM_POINTS = 300;
const LONGEST_SETTING = 80;

const DRAWDOWN_FIELDS: Field<Drawdown>[] = [
  { label: 'Peak', format: 'text', of: ({ peak }) => peak },
  { label: 'Trough', format: 'text', of: ({ trough }) => trough },
  { label: 'Regained', format: 'text', of: ({ recovery }) => recovery ?? 'not yet' },
  { label: 'Depth', format: 'percent', decimals: 1, of: ({ depth }) => depth },
];

export function strategiesSection(subject: ReportData): Section {
  const { featured, benchmark, selection } = subject;
  const benchmarkLast = [...featured.filter((strategy) => strategy !== benchmark), benchmark];
  const panels = benchmarkLast.map((strategy) => ({ name: strategy.name, blocks: panel(subject, strategy) }));
  return {
    id: 'strategies',
    title: 'Each strategy',
    blocks: [...(selection ? [text('note', selection)] : []), ...menuOf('Strategy', panels)],
  };
}

function panel(subject: ReportData, strategy: ReportedStrategy): Block[] {
  const { run } = subject;
  const { entry, drawdowns } = strategy;
  if (strategy.neverDecided) return setApartNote([entry.name]).map((note) => text('alert', note));
  return [
    { kind: 'facts', facts: facts(strategy) },
    ...(entry.status === 'ok' ? [] : [text('alert', endOf(entry))]),
    ...(entry.caveats ?? []).map((caveat) => text('alert', caveatInWords(caveat))),
    ...weightsOverTime(subject, entry),
    ...latestHoldings(run, entry),
    ...contributions(run, entry),
    distribution(run, strategy),
    ...spectrum(entry),
    ...(drawdowns.length > 0
      ? [
          {
            ...tableOf({ title: 'Deepest drawdowns', caption: drawdownBasis(run) }, drawdowns, DRAWDOWN_FIELDS),
            half: true,
          },
        ]
      : []),
  ];
}

function facts({ entry, metrics }: ReportedStrategy): Fact[] {
  const figures = (['cagr', 'volatility', 'sharpe', 'maxDrawdown'] as const).map((key): Fact => {
    const { label, format, decimals } = metricColumn(key);
    return [label, formatCell(metrics[key] ?? NOT_ENOUGH_DATA, format, decimals ?? 1)];
  });
  const settings = Object.entries({ ...entry.params, ...entry.cell?.values }).flatMap(([key, value]): Fact[] => {
    const shown = typeof value === 'string' ? value : JSON.stringify(value);
    return value === undefined
      ? []
      : [[key, shown.length > LONGEST_SETTING ? `${shown.slice(0, LONGEST_SETTING)}…` : shown]];
  });
  return [...figures, ['Model', entry.use], ...settings];
}

function distribution(run: Run, { entry, metrics }: ReportedStrategy): Block {
  if (entry.periods.length < 2) return text('note', `There is ${NOT_ENOUGH_DATA} for a distribution of returns.`);
  const chart: Histogram = {
    kind: 'histogram',
    x: { label: 'Return', format: 'percent' },
    counted: 'Periods',
    strategy: entry.name,
    markers: metrics.var95 === null ? [] : [{ label: metricColumn('var95').label, value: -metrics.var95 }],
    ...binned(returnsOf(entry)),
  };
  return {
    kind: 'chart',
    title: 'Distribution of returns',
    caption: `All ${run.frequency} returns, after any costs.`,
    half: true,
    chart,
  };
}

function spectrum({ name, spectrum: weights }: TestedStrategy): Block[] {
  if (!weights) return [];
  const points = thinned(weights.length, MOST_SPECTRUM_POINTS).positions.map((k) => ({
    x: k + 1,
    y: rounded(weights[k]),
  }));
  const chart: Plot = {
    kind: 'plot',
    low: true,
    ofStrategies: true,
    x: { label: 'Rank of the loss, worst first', format: 'number' },
    y: { label: 'Weight', format: 'percent' },
    series: [{ name, style: 'line', points }],
  };
  return [
    {
      kind: 'chart',
      title: 'Risk spectrum',
      caption: 'How much each loss in the window counts as risk.',
      half: true,
      chart,
    },
  ];
}
