import type { FigureSeries } from '../../../analysis/index.js';
import { CHARACTER_WIDTH, shorten } from './axes.js';

type Point = FigureSeries['points'][number];
type Side = 'top' | 'right' | 'left' | 'bottom';

export type PointLabels = ReadonlyMap<Point, { readonly text: string; readonly side: Side }>;

/** A centre, and half the width and height, in pixels. */
interface Box {
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly up: number;
}

const HALF_LINE = 6;
const HALF_POINT = 4;
/** The axes run on to round figures, so the data fills only about this much of a chart. */
const FILLED = 0.7;

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.across + b.across && Math.abs(a.y - b.y) < a.up + b.up;

/** From values to pixels. */
function scaleOf(values: readonly number[], pixels: number): (value: number) => number {
  const [least, greatest] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return (value) => (FILLED * pixels * (value - least)) / (greatest - least || 1);
}

/** Puts the label of each of `points` on a side where it covers no point or earlier label. Without one, it has none. */
export function placeLabels(
  points: readonly Point[],
  all: readonly Point[],
  width: number,
  height: number,
): PointLabels {
  const xOf = scaleOf(
    all.map(({ x }) => x),
    width,
  );
  const yOf = scaleOf(
    all.map(({ y }) => y),
    height,
  );
  const taken: Box[] = points.map(({ x, y }) => ({ x: xOf(x), y: yOf(y), across: HALF_POINT, up: HALF_POINT }));
  const labels = new Map<Point, { text: string; side: Side }>();
  for (const point of points) {
    if (!point.label) continue;
    const text = shorten(point.label, width / 3);
    const [x, y, across] = [xOf(point.x), yOf(point.y), (CHARACTER_WIDTH * text.length) / 2.3];
    const [aside, above] = [across + 2 * HALF_POINT, HALF_LINE + 2 * HALF_POINT];
    const box = (side: Side, dx: number, dy: number) => ({ side, x: x + dx, y: y + dy, across, up: HALF_LINE });
    const inChart = ({ x: centre }: Box) =>
      centre - across > -0.05 * width && centre + across < (FILLED + 0.05) * width;
    const free = [box('top', 0, above), box('right', aside, 0), box('left', -aside, 0), box('bottom', 0, -above)].find(
      (candidate) => inChart(candidate) && !taken.some((other) => overlap(candidate, other)),
    );
    if (!free) continue;
    taken.push(free);
    labels.set(point, { text, side: free.side });
  }
  return labels;
}
