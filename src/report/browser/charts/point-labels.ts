import type { FigurePoint } from '../../../common/index.js';
import { extentOf } from '../../page/bins.js';
import { CHARACTER_WIDTH, shorten } from './axes.js';

type LabelSide = 'top' | 'right' | 'left' | 'bottom';

export type PointLabels = ReadonlyMap<FigurePoint, { readonly text: string; readonly side: LabelSide }>;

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

/** From a point to its pixel along one axis. */
function scaleOf(all: readonly FigurePoint[], axis: 'x' | 'y', pixels: number): (point: FigurePoint) => number {
  const [least, greatest] = extentOf(all.map((point) => point[axis]));
  return (point) => (FILLED * pixels * (point[axis] - least)) / (greatest - least || 1);
}

/** Puts the label of each of `points` on a side where it covers no point or earlier label. Without one, it has none. */
export function placeLabels(
  points: readonly FigurePoint[],
  all: readonly FigurePoint[],
  width: number,
  height: number,
): PointLabels {
  const [xOf, yOf] = [scaleOf(all, 'x', width), scaleOf(all, 'y', height)];
  const taken: Box[] = points.map((point) => ({ x: xOf(point), y: yOf(point), across: HALF_POINT, up: HALF_POINT }));
  const labels = new Map<FigurePoint, { text: string; side: LabelSide }>();
  for (const point of points) {
    if (!point.label) continue;
    const text = shorten(point.label, width / 3);
    const [x, y, across] = [xOf(point), yOf(point), (CHARACTER_WIDTH * text.length) / 2.3];
    const [aside, above] = [across + 2 * HALF_POINT, HALF_LINE + 2 * HALF_POINT];
    const box = (side: LabelSide, dx: number, dy: number) => ({ side, x: x + dx, y: y + dy, across, up: HALF_LINE });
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
