import type { EChartsOption, VisualMapComponentOption } from 'echarts';
import { extentOf } from '../../page/bins.js';
import type { HeatMap } from '../../page/chart.js';
import { decimalsFor, formatCell } from '../../page/format.js';
import { cssValue } from '../shared/looks.js';
import { CHARACTER_WIDTH, fittedGrid, labelStyle, nameAxis, roomForNames, shorten } from './axes.js';
import type { Drawing } from './drawing.js';
import { tooltip } from './tooltip.js';

/** A cell narrower than this has no room for its figure. */
const LABELLED_CELL = 26;
const MOST_LABELLED_COLUMNS = 16;
const SLANTED_NAMES = 130;

const longest = (names: readonly string[]): number => CHARACTER_WIDTH * Math.max(...names.map(({ length }) => length));

function headingsOf({ rows, columns, numbered }: HeatMap) {
  if (!numbered) return { down: rows.names, across: columns.names };
  return {
    down: rows.names.map((name, k) => `${name} (${k + 1})`),
    across: columns.names.map((_, k) => String(k + 1)),
  };
}

export function heatMap(chart: HeatMap): Drawing {
  const { rows, columns, cells, value } = chart;
  const rowHeight = rows.names.length > 24 ? 18 : 26;
  const { down, across } = headingsOf(chart);
  const slanted = longest(across) > 3 * LABELLED_CELL;
  return {
    height:
      rows.names.length * rowHeight +
      62 +
      (chart.titled ? 24 : 0) +
      (slanted ? 0.7 * Math.min(SLANTED_NAMES, longest(across)) : 0),
    minWidth:
      Math.min(200, longest(down)) +
      (chart.titled ? 40 : 16) +
      Math.min(MOST_LABELLED_COLUMNS, columns.names.length) * LABELLED_CELL,
    table: {
      columns: [
        { label: rows.label, format: 'text' },
        ...columns.names.map((label) => ({ label, format: value.format })),
      ],
      rows: cells.map((row, i) => [rows.names[i], ...row]),
    },
    option: ({ width }) => option(chart, width),
  };
}

function option(chart: HeatMap, width: number): EChartsOption {
  const { rows, columns, cells, value, titled } = chart;
  const data = cells.flatMap((row, i) => row.flatMap((cell, j) => (cell === null ? [] : [[j, i, cell]])));
  const figures = data.map(([, , cell]) => cell);
  const decimals = chart.decimals ?? decimalsFor(figures, value.format);
  const shown = (figure: number) => formatCell(figure, value.format, decimals);
  const headings = headingsOf(chart);
  const nameRoom = Math.min(roomForNames(width), longest(headings.down)) + CHARACTER_WIDTH;
  const cellWidth = Math.min(120, (width - nameRoom - 16) / columns.names.length);
  const across = nameAxis(headings.across, Math.max(cellWidth, SLANTED_NAMES));
  const slanted = !chart.numbered && longest(headings.across) > cellWidth + 2;
  const title = (name: string, nameGap: number) =>
    titled && { name: shorten(name, 300), nameLocation: 'middle' as const, nameGap, nameTextStyle: labelStyle() };
  return {
    grid: fittedGrid({
      top: 4,
      bottom: 34,
      right: Math.max(slanted ? 24 : 2, width - nameRoom - 40 - cellWidth * columns.names.length),
    }),
    xAxis: {
      ...across,
      ...title(columns.label, 26),
      position: 'top',
      axisLabel: {
        ...across.axisLabel,
        fontSize: cellWidth < 34 ? 10 : 11.5,
        rotate: slanted ? -50 : 0,
        hideOverlap: cellWidth < 14,
      },
    },
    yAxis: { ...nameAxis(headings.down, nameRoom), ...title(rows.label, nameRoom + 16), inverse: true },
    visualMap: colourScale(chart, figures, shown),
    tooltip: tooltip((k) => {
      const [j, i, cell] = data[k];
      const place = titled
        ? `${rows.label} ${rows.names[i]}, ${columns.label} ${columns.names[j]}`
        : `${rows.names[i]} · ${columns.names[j]}`;
      return { title: place, rows: [{ name: value.label, value: formatCell(cell, value.format, decimals + 1) }] };
    }),
    series: {
      type: 'heatmap',
      data,
      progressive: 0,
      itemStyle: { borderColor: cssValue('--paper'), borderWidth: cellWidth < 20 ? 1 : 2 },
      emphasis: { itemStyle: { borderColor: cssValue('--ink'), borderWidth: 1 } },
      label: {
        ...labelStyle(),
        show: cellWidth >= LABELLED_CELL - 2,
        color: cssValue('--ink'),
        fontSize: cellWidth < 34 ? 9 : cellWidth < 52 ? 10.5 : 11.5,
        formatter: ({ dataIndex }) => shown(figures[dataIndex]).replace('%', cellWidth < 48 ? '' : '%'),
      },
    },
  };
}

function colourScale(
  { centre, floor = Infinity, lowerIsBetter }: HeatMap,
  figures: readonly number[],
  shown: (figure: number) => string,
): VisualMapComponentOption {
  const [least, greatest] = extentOf(figures);
  // A few extreme cells must not wash out all the others.
  const distances = figures.map((figure) => Math.abs(figure - (centre ?? 0))).sort((a, b) => a - b);
  const reach = distances[Math.floor(0.97 * distances.length)] || 1;
  const [min, max] = centre === undefined ? [Math.min(least, floor), greatest] : [centre - reach, centre + reach];
  const [low, high] = lowerIsBetter ? ['--heat-better', '--heat-worse'] : ['--heat-worse', '--heat-better'];
  const colours = [...(centre === undefined ? [] : [low]), '--heat-middle', high];
  return {
    type: 'continuous',
    min,
    max,
    inRange: { color: colours.map(cssValue) },
    orient: 'horizontal',
    left: 0,
    bottom: 0,
    padding: 4,
    itemWidth: 8,
    itemHeight: 120,
    hoverLink: false,
    text: [`${greatest > max + 1e-9 ? '≥ ' : ''}${shown(max)}`, `${least < min - 1e-9 ? '≤ ' : ''}${shown(min)}`],
    textStyle: labelStyle(),
  };
}
