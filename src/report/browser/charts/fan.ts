import type { LineSeriesOption } from 'echarts';
import type { Fan } from '../../page/chart.js';
import { formatCell } from '../../page/format.js';
import { cssValue, strategyLook } from '../shared/looks.js';
import { fittedGrid, tightAxis, uprightAxis } from './axes.js';
import type { Drawing } from './drawing.js';
import { logarithmicScale } from './log-axis.js';
import { tooltip } from './tooltip.js';

/** Of the area below each percentile, down to the one before. */
const OPACITIES = [0, 0.14, 0.34, 0.34, 0.14];
const MEDIAN = 2;

export function fan({ x, y, strategy, positions, percentiles, isLogarithmic }: Fan): Drawing {
  const heights = percentiles.map(({ values }) => (isLogarithmic ? values.map(Math.log10) : values));
  const scale = isLogarithmic && {
    name: `${y.label}, log scale`,
    ...logarithmicScale(percentiles.flatMap(({ values }) => values)),
  };
  const layer = (_: unknown, level: number): LineSeriesOption => {
    const color = cssValue(strategyLook(strategy).colour);
    const [below, own] = [heights[level - 1], heights[level]];
    return {
      type: 'line',
      stack: 'fan',
      stackStrategy: 'all',
      data: positions.map((position, k) => [position, own[k] - (below?.[k] ?? 0)]),
      symbol: 'none',
      silent: true,
      emphasis: { disabled: true },
      lineStyle: { color, width: level === MEDIAN ? 2 : 0 },
      areaStyle: { color, opacity: OPACITIES[level] },
    };
  };
  const tip = (k: number) => ({
    title: `${x.label}: ${formatCell(positions[k], x.format, 1)}`,
    rows: percentiles.map(({ name, values }) => ({ name, value: formatCell(values[k], y.format) })).reverse(),
  });
  return {
    height: 380,
    table: {
      columns: [x, ...percentiles.map(({ name }) => ({ label: name, format: y.format }))],
      rows: positions.map((position, k) => [position, ...percentiles.map(({ values }) => values[k])]),
    },
    option: ({ width }) => ({
      grid: fittedGrid(),
      xAxis: tightAxis(x, width, 'dataMin', 'dataMax'),
      yAxis: { ...uprightAxis(y), ...scale },
      tooltip: tooltip(tip, 'x'),
      series: percentiles.map(layer),
    }),
  };
}
