// Names reach ECharts only through `shorten`, and never where it would read one as a template or a key.
import type { GridComponentOption } from 'echarts';
import type { Axis } from '../../../common/index.js';
import { formatCell } from '../../page/format.js';
import { cssValue } from '../shared/looks.js';

export const CHARACTER_WIDTH = 6.4;
const SUFFIXES = [
  [1e12, 'tn'],
  [1e9, 'bn'],
  [1e6, 'm'],
] as const;
const ZERO_WIDTH_SPACE = '\u200B';

export const labelStyle = () => ({ color: cssValue('--muted'), fontSize: 11.5, fontFamily: cssValue('--sans') });

export const ruleStyle = (variable = '--rule') => ({
  lineStyle: { color: cssValue(variable), width: 1, type: 'solid' as const },
});

/** A plotting area that leaves room for all its labels. */
export const fittedGrid = (margins: GridComponentOption = {}): GridComponentOption => ({
  left: 2,
  right: 14,
  top: 12,
  bottom: 4,
  outerBoundsMode: 'same',
  outerBoundsContain: 'all',
  ...margins,
});

/** A round figure with just the decimals that it needs. */
export function tickLabel(value: number, format: Axis['format']): string {
  const shown = Number((format === 'percent' ? 100 * value : value).toPrecision(10));
  const large = format === 'number' && Math.abs(shown) < 1e15 && SUFFIXES.find(([unit]) => Math.abs(shown) >= unit);
  if (large) return `${tickLabel(value / large[0], format)}${large[1]}`;
  return formatCell(value, format, shown.toFixed(8).replace(/0+$/, '').split('.')[1]?.length ?? 0);
}

export const valueAxis = ({ label, format }: Axis, pixels: number) => ({
  type: 'value' as const,
  name: shorten(label, 500),
  nameLocation: 'middle' as const,
  nameGap: 28,
  nameTextStyle: labelStyle(),
  splitNumber: Math.max(3, Math.min(7, Math.round(pixels / 110))),
  axisLine: { show: false },
  axisTick: { show: false },
  axisLabel: { ...labelStyle(), hideOverlap: true, formatter: (value: number) => tickLabel(value, format) },
  splitLine: ruleStyle(),
});

/** An axis that ends with its data, where there is no round figure to show. */
export function tightAxis<Min extends number | 'dataMin', Max extends number | 'dataMax'>(
  axis: Axis,
  pixels: number,
  min: Min,
  max: Max,
) {
  const loose = valueAxis(axis, pixels);
  return { ...loose, min, max, axisLabel: { ...loose.axisLabel, showMinLabel: false, showMaxLabel: false } };
}

export const uprightAxis = (axis: Axis) => ({ ...valueAxis(axis, 550), nameGap: 46 });

/** The cells of a grid differ in their values, so the keys go first, and then the middle. */
export function shorten(name: string, pixels: number): string {
  const most = Math.floor(pixels / CHARACTER_WIDTH);
  const line = name.replace(/\s+/g, ' ');
  // ECharts keeps the widths of texts in a plain object, which a text such as "__proto__" would corrupt.
  if (line.length <= most) return line in Object.prototype ? line + ZERO_WIDTH_SPACE : line;
  const characters = [...line.replace(/ [\w.]+=/, ' ').replace(/ [\w.]+=/g, ', ')];
  if (characters.length <= most) return characters.join('');
  const head = Math.floor(0.45 * most);
  return `${characters.slice(0, head).join('')}…${characters.slice(head + 1 - most).join('')}`;
}

export const roomForNames = (width: number): number => Math.min(320, 0.4 * width);

export const nameAxis = (names: readonly string[], room: number) => ({
  type: 'category' as const,
  data: names.map((_, position) => String(position)),
  axisLine: { show: false },
  axisTick: { show: false },
  axisLabel: {
    ...labelStyle(),
    color: cssValue('--ink'),
    interval: 0,
    formatter: (position: string) => shorten(names[Number(position)], room),
  },
});

/** The height of a chart with one row for each name. */
export const heightOfRows = (rows: number): number => 58 + rows * (rows > 24 ? 19 : 25);
