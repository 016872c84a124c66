import type { LineSeriesOption, ScatterSeriesOption } from 'echarts';
import type { Intervals } from '../../page/chart.js';
import { formatCell, NOT_ENOUGH_DATA } from '../../page/format.js';
import { cssValue, strategyLook, symbolOf } from '../shared/looks.js';
import { fittedGrid, heightOfRows, labelStyle, nameAxis, roomForNames, ruleStyle, valueAxis } from './axes.js';
import type { Drawing } from './drawing.js';
import { tooltip, type Tip } from './tooltip.js';

export function intervals(chart: Intervals): Drawing {
  const { rows, x } = chart;
  const names = rows.map(({ name }) => name);
  const isMove = chart.marks.length === 2;
  return {
    height: heightOfRows(rows.length),
    option: ({ width }) => ({
      grid: fittedGrid({ top: 4 }),
      xAxis: { ...valueAxis(x, 0.7 * width), scale: isMove },
      yAxis: {
        ...nameAxis(names, roomForNames(width)),
        inverse: true,
        axisLine: { show: !isMove, ...ruleStyle('--muted') },
      },
      tooltip: tooltip((row) => tip(chart, row), 'y'),
      series: [
        { type: 'scatter', symbolSize: 11, z: 4, data: rows.map(estimate) },
        ...rows.flatMap(ranges),
        ...(isMove ? [origins(chart)] : []),
      ],
    }),
  };
}

function estimate({ name, values }: Intervals['rows'][number], row: number) {
  if (!values) {
    const label = { ...labelStyle(), show: true, position: 'right' as const, formatter: NOT_ENOUGH_DATA };
    return { value: [0, row], itemStyle: { color: 'transparent' }, label };
  }
  const look = strategyLook(name);
  const itemStyle = { color: cssValue(look.colour), borderColor: cssValue('--paper'), borderWidth: 1, opacity: 1 };
  return { value: [values[values.length >> 1], row], symbol: symbolOf(look), itemStyle };
}

/** A ring where each move starts. */
const origins = ({ rows }: Intervals): ScatterSeriesOption => ({
  type: 'scatter',
  symbolSize: 8,
  z: 3,
  tooltip: { show: false },
  data: rows.map(({ name, values }, row) => ({
    value: [values?.[0] ?? '-', row],
    itemStyle: {
      color: cssValue('--paper'),
      borderColor: cssValue(strategyLook(name).colour),
      borderWidth: 1.5,
      opacity: 1,
    },
  })),
});

/** The outer interval as a thin line, and any inner one as a box. */
function ranges({ name, values }: Intervals['rows'][number], row: number): LineSeriesOption[] {
  if (!values) return [];
  return Array.from({ length: values.length >> 1 }, (_, inset) => ({
    type: 'line',
    data: [values[inset], values[values.length - 1 - inset]].map((value) => [value, row]),
    symbol: 'none',
    z: 2,
    silent: true,
    tooltip: { show: false },
    emphasis: { disabled: true },
    lineStyle: { color: cssValue(strategyLook(name).colour), width: inset ? 11 : 2, opacity: inset ? 0.4 : 1 },
  }));
}

function tip({ rows, marks, x }: Intervals, row: number): Tip {
  const { name, values } = rows[row];
  return {
    title: name,
    rows: marks.map((mark, k) => ({ name: mark, value: formatCell(values?.[k] ?? null, x.format) })),
  };
}
