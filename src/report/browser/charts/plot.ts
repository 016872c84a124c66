import type { EChartsOption, LineSeriesOption, ScatterSeriesOption } from 'echarts';
import { groupBy, type FigurePoint, type FigureSeries } from '../../../common/index.js';
import type { Plot } from '../../page/chart.js';
import { formatCell } from '../../page/format.js';
import {
  assetLook,
  cssValue,
  dashed,
  FAINT,
  hasLook,
  seriesLook,
  strategyLook,
  symbolOf,
  type Look,
} from '../shared/looks.js';
import { fittedGrid, labelStyle, tightAxis, uprightAxis, valueAxis } from './axes.js';
import type { Drawing, LegendKey, ViewState } from './drawing.js';
import { logarithmicScale } from './log-axis.js';
import { placeLabels, type PointLabels } from './point-labels.js';
import { STACK_EXTENT, stackedAreas } from './stack.js';
import { tooltip, type Tip } from './tooltip.js';

/** More labels than this hide the points. */
const MOST_LABELS = 40;
const HEIGHT = 420;

/** Where a value is drawn on its axis. */
type Scale = (value: number) => number;

export function plot(chart: Plot): Drawing {
  const groups = [...groupBy(chart.series, ({ name }) => name)].filter(
    ([name]) => !chart.ofStrategies || hasLook(name),
  );
  const keys = groups.map(([name, group], position): LegendKey => {
    const styles = group.map(({ style }) => style);
    if (styles.includes('area')) return { name, look: assetLook(position), mark: 'area' };
    const look = chart.ofStrategies ? strategyLook(name) : seriesLook(position);
    const isDashed = styles.includes('dashed') && !styles.includes('line');
    return {
      name,
      look: isDashed ? dashed(look) : look,
      mark: styles.every((style) => style === 'points') ? 'point' : 'line',
    };
  });
  return {
    height: chart.low ? 260 : HEIGHT,
    keys: chart.low ? [] : keys,
    ofStrategies: chart.ofStrategies,
    option: (view) => option(chart, keys, view),
  };
}

function option(chart: Plot, keys: readonly LegendKey[], { width, hidden }: ViewState): EChartsOption {
  const positionOf = (name: string) => keys.findIndex((key) => key.name === name);
  const isHidden = (name: string) => !chart.low && hidden.has(name);
  const lookOf = (name: string) => (isHidden(name) ? FAINT : (keys[positionOf(name)]?.look ?? FAINT));
  // A hidden strategy stays as a grey point, so that the others are still seen among all that were tried.
  const shown = chart.series.filter(({ name }) => chart.ofStrategies || !isHidden(name));
  const areas = shown.filter(({ style }) => style === 'area');
  const others = shown.filter(({ style }) => style !== 'area');
  const layers = areas.map(({ name, points }) => ({ look: lookOf(name), values: points.map(({ y }) => y) }));
  const stack = stackedAreas(areas[0]?.points.map(({ x }) => x) ?? [], layers);
  const labelled = others.filter((series) => series.style === 'points' && !isMinor(series, lookOf(series.name)));
  const pointsOf = (list: readonly FigureSeries[]) => list.flatMap(({ points }) => points);
  const labels = placeLabels(pointsOf(labelled), pointsOf(others), width, HEIGHT);
  const across = chart.isLogarithmic ? Math.log10 : (x: number) => x;
  const xAxis =
    areas.length > 0 || chart.low || chart.isTight
      ? tightAxis(chart.x, width, 'dataMin', 'dataMax')
      : { ...valueAxis(chart.x, width), ...(chart.ofStrategies && { boundaryGap: ['4%', '4%'] as [string, string] }) };
  return {
    grid: fittedGrid({ top: 20, right: 20 }),
    xAxis: { ...xAxis, scale: true, ...(chart.isLogarithmic && logarithmicScale(pointsOf(others).map(({ x }) => x))) },
    yAxis: {
      ...uprightAxis(chart.y),
      scale: !(chart.low && chart.ofStrategies),
      ...(areas.length > 0 && STACK_EXTENT),
    },
    tooltip:
      areas.length > 0
        ? tooltip((k) => areaTip(chart, areas, lookOf, k), 'x')
        : tooltip((k, series) => pointTip(chart, others[series], k)),
    series: [
      ...stack,
      ...others.map((series) => ({
        name: String(positionOf(series.name)),
        ...(series.style === 'points'
          ? scatter(series, lookOf(series.name), labels, across)
          : curve(series, lookOf(series.name), across)),
      })),
    ],
  };
}

const isMinor = ({ points }: FigureSeries, look: Look): boolean => look === FAINT || points.length > MOST_LABELS;

function curve({ style, points }: FigureSeries, look: Look, across: Scale): LineSeriesOption {
  const common = {
    type: 'line' as const,
    data: points.map(({ x, y }) => [across(x), y]),
    color: cssValue(look.colour),
  };
  if (style === 'faint')
    return { ...common, z: 1, silent: true, symbol: 'none', lineStyle: { width: 1, opacity: 0.3 } };
  return {
    ...common,
    // Its points are unseen until the pointer finds one.
    symbol: 'circle',
    symbolSize: 9,
    itemStyle: { opacity: 0 },
    emphasis: { focus: 'series', itemStyle: { opacity: 1 } },
    lineStyle: { width: 2, type: [...(style === 'dashed' ? dashed(look) : look).dash] },
  };
}

function scatter(series: FigureSeries, look: Look, labels: PointLabels, across: Scale): ScatterSeriesOption {
  const minor = isMinor(series, look);
  const datum = (point: FigurePoint) => {
    const placed = labels.get(point);
    return {
      value: [across(point.x), point.y],
      label: placed && { show: true, position: placed.side, formatter: () => placed.text },
    };
  };
  return {
    type: 'scatter',
    data: series.points.map(datum),
    color: cssValue(look.colour),
    z: minor ? 2 : 4,
    symbol: symbolOf(look),
    symbolSize: minor ? 6 : series.points.length > 1 ? 7 : 10,
    itemStyle: { opacity: minor ? 0.6 : 1 },
    emphasis: { focus: 'series' },
    label: { ...labelStyle(), distance: 5 },
    labelLayout: { hideOverlap: true },
  };
}

function pointTip({ x, y }: Plot, { name, points }: FigureSeries, k: number): Tip {
  const point = points[k];
  const rows = [
    { name: x.label, value: formatCell(point.x, x.format) },
    { name: y.label, value: formatCell(point.y, y.format) },
  ];
  return { title: point.label ?? name, rows };
}

function areaTip({ x, y }: Plot, areas: readonly FigureSeries[], lookOf: (name: string) => Look, k: number): Tip {
  const rows = areas
    .filter(({ points }) => Math.abs(points[k].y) > 5e-5)
    .toSorted((a, b) => b.points[k].y - a.points[k].y)
    .map(({ name, points }) => ({
      name,
      look: lookOf(name),
      mark: 'area' as const,
      value: formatCell(points[k].y, y.format, 1),
    }));
  return { title: `${x.label}: ${formatCell(areas[0].points[k].x, x.format)}`, rows };
}
