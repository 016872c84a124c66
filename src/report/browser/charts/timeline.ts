import type { EChartsOption, LineSeriesOption } from 'echarts';
import { extentOf } from '../../page/bins.js';
import { BASIS_POINTS, MOST_CLEAR_LINES, type ChartValues, type Timeline } from '../../page/chart.js';
import { decimalsFor, formatCell } from '../../page/format.js';
import { assetLook, BENCHMARK, cssValue, strategyLook } from '../shared/looks.js';
import { pageData, span } from '../shared/state.js';
import { labelStyle, tightAxis, uprightAxis } from './axes.js';
import { dateAxis } from './date-axis.js';
import type { Drawing, LegendKey, ViewState } from './drawing.js';
import { endLabels, roomForLabels } from './end-labels.js';
import { logarithmicScale } from './log-axis.js';
import { STACK_EXTENT, stackedAreas } from './stack.js';
import { tooltip } from './tooltip.js';

/** A series that the reader has not hidden, cut to the dates in view. */
interface Shown extends LegendKey {
  readonly position: number;
  readonly values: readonly (number | null)[];
}

/** A narrower chart has no room for names beside its lines. */
const LEAST_LABELLED_WIDTH = 700;
const [LOW, TALL] = [270, 380];
const MARGINS = { left: 48, top: 12, bottom: 26 };

export function timeline(chart: Timeline): Drawing {
  const stacked = chart.style === 'stack';
  const keys = chart.series.map(({ name, colour }): LegendKey =>
    stacked ? { name, look: assetLook(colour), mark: 'area' } : { name, look: strategyLook(name), mark: 'line' },
  );
  return {
    height: chart.scale ? TALL : LOW,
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
  const values = shown.flatMap(({ values }) => values);
  const fitted =
    !chart.scale || !values.some(Boolean)
      ? undefined
      : view.logarithmic
        ? logarithmicScale(values)
        : tightScale(chart, values);
  const leaders = new Set(pageData.strategies.slice(0, pageData.prominent));
  const clear = shown.length > MOST_CLEAR_LINES ? shown.filter(({ name }) => leaders.has(name)) : shown;
  const hasRoom = view.width >= LEAST_LABELLED_WIDTH;
  const labels = fitted && hasRoom ? labelsOf(clear, fitted, view) : undefined;
  const right = 14 + roomForLabels([...(labels?.keys() ?? [])]);
  const lineOf = (series: Shown): LineSeriesOption => ({
    ...line(chart, series, times, view, !clear.includes(series)),
    endLabel: labels?.get(series),
  });
  return {
    useUTC: true,
    grid: { ...MARGINS, right },
    xAxis: dateAxis(span.value, view.width - MARGINS.left - right),
    yAxis: {
      ...uprightAxis(chart.y),
      name: view.logarithmic ? 'Log scale' : '',
      ...(stacked ? STACK_EXTENT : (fitted ?? { scale: true })),
    },
    tooltip: tooltip((k) => ({ title: chart.dates[first + k], rows: tipRows(chart, shown, k) }), 'x'),
    series: stacked ? stackedAreas(times, layers(), 'end') : shown.map(lineOf),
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

/** Of the lines that reach the last date in view. One that stops short has its own mark. */
function labelsOf(lines: readonly Shown[], { min, max }: { min: number; max: number }, { logarithmic }: ViewState) {
  const height = TALL - MARGINS.top - MARGINS.bottom;
  const ends = lines.flatMap((series): [Shown, number][] => {
    const last = series.values.at(-1);
    return last ? [[series, (height * (max - (logarithmic ? Math.log10(last) : last))) / (max - min)]] : [];
  });
  return endLabels(new Map(ends), height);
}

/** It ends with the data, so that the place of a label is known before the chart is drawn. */
function tightScale({ y }: Timeline, values: ChartValues) {
  const [least, greatest] = extentOf(values.filter((value) => value !== null));
  const margin = 0.03 * (greatest - least) || 0.01 * Math.abs(greatest) || 1;
  const { min, max, axisLabel } = tightAxis(y, 0, least === 0 ? 0 : least - margin, greatest + margin);
  return { min, max, axisLabel: { ...axisLabel, showMinLabel: least === 0 } };
}

function line(
  chart: Timeline,
  shown: Shown,
  times: readonly number[],
  { logarithmic }: ViewState,
  isFaint: boolean,
): LineSeriesOption {
  const { name, look, position, values } = shown;
  const heights = logarithmic
    ? values.map((value) => (value !== null && value > 0 ? Math.log10(value) : null))
    : values;
  const color = cssValue(look.colour);
  const isBenchmark = name === BENCHMARK;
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
    z: isBenchmark ? 4 : isFaint ? 2 : 3,
    color,
    lineStyle: {
      width: isBenchmark ? 2.2 : isFaint ? 1 : chart.series.length <= 4 ? 1.8 : 1.5,
      opacity: isFaint ? 0.4 : 1,
      type: [...look.dash],
    },
    emphasis: { focus: 'series', lineStyle: { color, width: 2.2, opacity: 1 } },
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
