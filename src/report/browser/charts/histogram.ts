import type { Histogram } from '../../page/chart.js';
import { formatCell } from '../../page/format.js';
import { cssValue, strategyLook } from '../shared/looks.js';
import { fittedGrid, labelStyle, shorten, tickLabel, tightAxis, uprightAxis } from './axes.js';
import type { Drawing } from './drawing.js';
import { tooltip, type Tip } from './tooltip.js';

export function histogram(chart: Histogram): Drawing {
  const { x, counted, strategy, start, width: step, counts, markers } = chart;
  const colour = strategy === undefined ? '--neutral' : strategyLook(strategy).colour;
  const marked = markers.map(({ value }) => value);
  const [min, max] = [Math.min(start, ...marked), Math.max(start + counts.length * step, ...marked)];
  return {
    height: 260,
    option: ({ width }) => ({
      grid: fittedGrid({ top: 24 }),
      xAxis: { ...tightAxis(x, 1.3 * width, min, max), splitLine: { show: false } },
      yAxis: { ...uprightAxis({ label: counted, format: 'number' }), minInterval: 1 },
      tooltip: tooltip((bin) => tip(chart, bin), 'x'),
      series: {
        type: 'bar',
        barWidth: '88%',
        itemStyle: { color: cssValue(colour), opacity: 0.8 },
        data: counts.map((count, bin) => [start + (bin + 0.5) * step, count]),
        markLine: {
          silent: true,
          symbol: 'none',
          precision: 12,
          lineStyle: { color: cssValue('--ink'), type: 'dashed', width: 1 },
          data: markers.map(({ label, value }) => ({
            xAxis: value,
            label: { ...labelStyle(), formatter: () => shorten(label, width / 2) },
          })),
        },
      },
    }),
  };
}

function tip({ x, counted, start, width, counts }: Histogram, bin: number): Tip {
  const [from, to] = [bin, bin + 1].map((edge) => tickLabel(start + edge * width, x.format));
  return { title: `${from} to ${to}`, rows: [{ name: counted, value: formatCell(counts[bin], 'integer') }] };
}
