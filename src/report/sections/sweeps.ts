import { counted, groupBy } from '../../common/index.js';
import type { MetricKey, Run } from '../../evaluate/index.js';
import { sampleQuantiles } from '../../math/index.js';
import { binned } from '../page/bins.js';
import type { Plot } from '../page/chart.js';
import { basisOf } from '../page/drawdown-basis.js';
import { formatCell } from '../page/format.js';
import { rounded } from '../page/lines.js';
import { chartBlock, menuOf, sentences, tabsOf, type ChartBlock, type Content, type Pane } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { lowerIsBetter, metricAxis, metricColumn } from '../page/tables.js';

const METRICS = ['sharpe', 'cagr', 'maxDrawdown', 'annualTurnover'] as const;
/** Enough for every pair of four keys. */
const MOST_MAPS = 6;
/** A single key with more numbers than this is drawn as a curve. */
const LONGEST_STRIP = 16;
const FEWEST_FOR_A_HISTOGRAM = 10;

/** A swept key, and its values as text in the study's order. */
interface Dimension {
  readonly label: string;
  readonly names: readonly string[];
}

/** One metric over the cells of one grid. */
interface GridMetric {
  readonly cells: readonly ReportedStrategy[];
  readonly metric: MetricKey;
  readonly benchmark: ReportedStrategy;
  /** How the metric is measured, where that needs saying. */
  readonly basis?: string;
}

const figureOf = ({ neverDecided, metrics }: ReportedStrategy, metric: MetricKey): number | null =>
  neverDecided ? null : metrics[metric];

function settingOf({ track }: ReportedStrategy, key: string): string {
  const value = track.cell?.values[key];
  return typeof value === 'string' ? value : String(JSON.stringify(value));
}

export function sweepsSection({ run, all, benchmark }: ReportData): Content {
  const panes = [...groupBy(all, ({ track }) => track.cell?.family)].flatMap(([family, cells]): Pane[] =>
    family !== undefined && cells.length > 1 ? [[family, grid(cells, benchmark, run)]] : [],
  );
  return menuOf('Grid', panes);
}

function grid(cells: readonly ReportedStrategy[], benchmark: ReportedStrategy, run: Run): Content {
  const dimensions = Object.keys(cells[0].track.cell?.values ?? {})
    .map((label) => ({ label, names: [...new Set(cells.map((cell) => settingOf(cell, label)))] }))
    .filter(({ names }) => names.length > 1)
    .sort((a, b) => b.names.length - a.names.length);
  const panes = METRICS.filter((metric) => cells.some((cell) => figureOf(cell, metric) !== null)).map(
    (metric): Pane => {
      const figures = { cells, metric, benchmark, basis: basisOf(metric, run) };
      return [metricAxis(metric).label, [maps(figures, dimensions), distribution(figures)]];
    },
  );
  return tabsOf('Metric', panes);
}

function maps(figures: GridMetric, dimensions: readonly Dimension[]): Content {
  if (dimensions.length === 1) {
    const [only] = dimensions;
    const isCurve = only.names.length > LONGEST_STRIP && only.names.every((name) => Number.isFinite(Number(name)));
    return isCurve ? curve(figures, only) : heatMap(figures, only);
  }
  const pairs = dimensions.flatMap((down, k) => dimensions.slice(0, k).map((across) => [across, down]));
  return pairs.slice(0, MOST_MAPS).map(([across, down]) => heatMap(figures, across, down));
}

function heatMap({ cells, metric, benchmark, basis }: GridMetric, across: Dimension, down?: Dimension): ChartBlock {
  const value = metricAxis(metric);
  const rows = down ?? { label: '', names: [value.label] };
  const groups = rows.names.map(() => across.names.map((): number[] => []));
  for (const cell of cells) {
    const figure = figureOf(cell, metric);
    const row = down ? down.names.indexOf(settingOf(cell, down.label)) : 0;
    if (figure !== null) groups[row][across.names.indexOf(settingOf(cell, across.label))].push(figure);
  }
  const median = (group: number[]) => (group.length > 0 ? sampleQuantiles(group, [0.5])[0] : null);
  const centre = figureOf(benchmark, metric) ?? undefined;
  const { format, decimals } = metricColumn(metric);
  const caption = sentences(
    cells.length > rows.names.length * across.names.length && 'Each square is the median over the other keys.',
    centre !== undefined &&
      `Blue is better than the benchmark’s ${formatCell(centre, format, decimals)}, and orange is worse.`,
    groups.flat().some(({ length }) => length === 0) && 'A blank square has no figure.',
    cells.some(({ neverDecided }) => neverDecided) && 'Cells that never made a decision of their own are left out.',
    basis,
  );
  const title = `${value.label} by ${across.label}${down ? ` and ${down.label}` : ''}`;
  const medians = groups.map((row) => row.map(median));
  return chartBlock(title, caption, {
    kind: 'heatMap',
    value,
    rows,
    columns: across,
    titled: true,
    centre,
    lowerIsBetter: lowerIsBetter(metric),
    cells: medians,
  });
}

function curve({ cells, metric, benchmark, basis }: GridMetric, { label }: Dimension): ChartBlock {
  const y = metricAxis(metric);
  const points = cells
    .flatMap((cell) => {
      const figure = figureOf(cell, metric);
      return figure === null ? [] : [{ x: Number(settingOf(cell, label)), y: rounded(figure) }];
    })
    .sort((a, b) => a.x - b.x);
  const level = figureOf(benchmark, metric);
  const ends =
    level === null ? [] : [...points.slice(0, 1), ...points.slice(-1)].map(({ x }) => ({ x, y: rounded(level) }));
  const series: Plot['series'] = [
    { name: y.label, style: 'line', points },
    { name: benchmark.name, style: 'dashed', points: ends },
  ];
  const caption = sentences(level !== null && 'The dashed line is the benchmark.', basis);
  const x = { label, format: 'number' } as const;
  return chartBlock(`${y.label} by ${label}`, caption, { kind: 'plot', low: true, x, y, series });
}

function distribution({ cells, metric, benchmark, basis }: GridMetric): Content {
  const figures = cells.flatMap((cell) => figureOf(cell, metric) ?? []);
  if (figures.length < FEWEST_FOR_A_HISTOGRAM) return false;
  const x = metricAxis(metric);
  const value = figureOf(benchmark, metric);
  const markers = value === null ? [] : [{ label: benchmark.name, value }];
  const title = `${x.label} of ${counted(figures.length, 'cell')}`;
  const caption = sentences(
    'The best cell is the edge of this spread. A setting chosen beforehand is more likely to land in the middle.',
    basis,
  );
  return chartBlock(title, caption, { kind: 'histogram', x, counted: 'Cells', markers, ...binned(figures) });
}
