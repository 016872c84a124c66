import type { EChartsOption, LineSeriesOption } from 'echarts';
import { BASIS_POINTS, type Timeline } from '../../page/chart.js';
import { decimalsFor, formatCell } from '../../page/format.js';
import { assetLook, cssValue, strategyLook } from '../shared/looks.js';
import { pageData, span } from '../shared/state.js';
import { labelStyle, uprightAxis } from './axes.js';
import { dateAxis } from './date-axis.js';
import type { Drawing, LegendKey, ViewState } from './drawing.js';
import { logarithmicScale } from './log-axis.js';
import { STACK_EXTENT, stackedAreas } from './stack.js';
import { tooltip } from './tooltip.js';

/** A series that the reader has not hidden, cut to the dates in view. */
interface Shown extends LegendKey {
  readonly position: number;
  readonly values: readonly (number | null)[];
}

export function timeline(chart: Timeline): Drawing {
  const stacked = chart.style === 'stack';
  const keys = chart.series.map(({ name, colour }): LegendKey =>
    stacked ? { name, look: assetLook(colour), mark: 'area' } : { name, look: strategyLook(name), mark: 'line' },
  );
  return {
    height: chart.scalable ? 380 : 270,
    keys,
    ofStrategies: !stacked,
    option: (view) => option(chart, keys, view),
  };
}

function option(chart: Timeline, keys: readonly LegendKey[], view: ViewState): EChartsOption {
  const stacked = chart.style === 'stack';
  const allTimes = chart.dates.map((date) => Date.parse(date));
  const [from, to] = span.value;
  // One date beyond each edge, so that the lines reach it.
  const before = allTimes.findLastIndex((time) => time <= from);
  const first = Math.max(0, before);
  const end = allTimes.findIndex((time) => time >= to) + 1 || allTimes.length;
  const times = allTimes.slice(first, end);
  const shown = keys.flatMap((key, position): Shown[] => {
    const values = chart.series[position].values.slice(first, end);
    const scaled = stacked ? values.map((value) => (value ?? 0) / BASIS_POINTS) : values;
    return view.hidden.has(key.name) ? [] : [{ ...key, position, values: scaled }];
  });
  const layers = () => shown.map(({ look, values }) => ({ look, values: values.map(Number) }));
  const scale = stacked
    ? STACK_EXTENT
    : view.logarithmic
      ? logarithmicScale(shown.flatMap(({ values }) => values))
      : { scale: true };
  return {
    useUTC: true,
    grid: { left: 48, right: 14, top: 12, bottom: 26 },
    xAxis: dateAxis(span.value, view.width - 62),
    yAxis: { ...uprightAxis(chart.y), name: view.logarithmic ? 'Log scale' : '', ...scale },
    tooltip: tooltip((k) => ({ title: chart.dates[first + k], rows: tipRows(chart, shown, k) }), 'x'),
    series: stacked ? stackedAreas(times, layers(), 'end') : shown.map((series) => line(chart, series, times, view)),
  };
}

function tipRows({ style, y }: Timeline, shown: readonly Shown[], k: number) {
  const present = shown.filter(({ values }) => values[k] !== null && (style === 'line' || values[k] !== 0));
  const figures = present.map(({ values }) => values[k]);
  const decimals = Math.min(3, decimalsFor(figures, y.format));
  return present
    .toSorted((a, b) => Number(b.values[k]) - Number(a.values[k]))
    .map((series) => ({ ...series, value: formatCell(series.values[k], y.format, decimals) }));
}

function line(chart: Timeline, shown: Shown, times: readonly number[], { logarithmic }: ViewState): LineSeriesOption {
  const { name, look, position, values } = shown;
  const heights = logarithmic
    ? values.map((value) => (value !== null && value > 0 ? Math.log10(value) : null))
    : values;
  const color = cssValue(look.colour);
  const isBenchmark = name === pageData.strategies[0];
  const end = chart.ends?.find((each) => each.name === name && inView(each.date));
  const ruin = logarithmic ? -1 : values.indexOf(0);
  const last = ruin >= 0 ? ruin : heights.findLastIndex((height) => height !== null);
  return {
    type: 'line',
    name: String(position),
    data: times.map((time, k) => [time, heights[k]]),
    // The legend brings a line forward; a pointer that crosses many would make them flicker.
    silent: true,
    showSymbol: false,
    symbol: 'circle',
    z: isBenchmark ? 4 : 3,
    color,
    lineStyle: { width: isBenchmark || chart.series.length <= 4 ? 1.8 : 1.3, type: [...look.dash] },
    emphasis: { focus: 'series', lineStyle: { color, width: 2.2 } },
    markPoint: end && last >= 0 ? endMark(end.label, color, [times[last], Number(heights[last])]) : undefined,
  };
}

const inView = (date: string): boolean => Date.parse(date) >= span.value[0] && Date.parse(date) <= span.value[1];

const endMark = (label: string, color: string, coord: number[]): LineSeriesOption['markPoint'] => ({
  symbol: 'diamond',
  symbolSize: 11,
  silent: true,
  itemStyle: { color },
  label: {
    ...labelStyle(),
    color: cssValue('--alert'),
    textBorderColor: cssValue('--paper'),
    textBorderWidth: 3,
    position: 'top',
    formatter: () => label,
  },
  data: [{ name: label, coord }],
});
