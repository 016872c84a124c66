// Names beside the ends of lines. ECharts' own way to part such labels does nothing without animation.
import type { LineSeriesOption } from 'echarts';
import { cssValue } from '../shared/looks.js';
import { CHARACTER_WIDTH, labelStyle, shorten } from './axes.js';
import type { LegendKey } from './drawing.js';

const ROOM_FOR_A_NAME = 190;
const LINE_HEIGHT = 13;

const labelOf = ({ name }: LegendKey): string => shorten(name, ROOM_FOR_A_NAME);

export const roomForLabels = (keys: readonly LegendKey[]): number =>
  Math.max(0, ...keys.map((key) => CHARACTER_WIDTH * labelOf(key).length));

/** `ends` has each line's last point, in pixels from the top of a plot that is `height` high. */
export function endLabels(
  ends: ReadonlyMap<LegendKey, number>,
  height: number,
): Map<LegendKey, LineSeriesOption['endLabel']> {
  // Names that are alike once shortened would mislead, and the legend has them in full.
  if (new Set([...ends.keys()].map(labelOf)).size < ends.size) return new Map();
  const downwards = [...ends].sort(([, a], [, b]) => a - b);
  const places = downwards.map(([, y]) => y);
  // Each is pushed below the one before, and then back up from the bottom of the plot.
  for (let k = 1; k < places.length; k++) places[k] = Math.max(places[k], places[k - 1] + LINE_HEIGHT);
  for (let k = places.length - 1; k >= 0; k--)
    places[k] = Math.min(places[k], (places[k + 1] ?? height + LINE_HEIGHT) - LINE_HEIGHT);
  return new Map(
    downwards.map(([key, y], k) => [
      key,
      {
        ...labelStyle(),
        show: true,
        color: cssValue(key.look.colour),
        offset: [0, places[k] - y],
        formatter: () => labelOf(key),
      },
    ]),
  );
}
