import type { LineSeriesOption } from 'echarts';
import { cssValue, type Look } from '../shared/looks.js';

interface StackedArea {
  readonly look: Look;
  readonly values: readonly number[];
}

const stripes = (hatch: number) => ({
  color: cssValue('--paper'),
  dashArrayX: [1, 0],
  dashArrayY: [1, 4],
  rotation: (-hatch * Math.PI) / 4,
});

/** Stacks long positions above zero and short ones below: each area runs from zero, and the inner cover the outer. */
export function stackedAreas(xs: readonly number[], layers: readonly StackedArea[], step?: 'end'): LineSeriesOption[] {
  return [1, -1].flatMap((sign) => {
    const totals = xs.map(() => 0);
    const onThisSide = layers.filter(({ values }) => values.some((value) => sign * value > 0));
    const areas = onThisSide.map(({ look, values }): LineSeriesOption => ({
      type: 'line',
      data: xs.map((x, k) => [x, (totals[k] += sign * values[k] > 0 ? values[k] : 0)]),
      step,
      symbol: 'none',
      lineStyle: { width: 0 },
      areaStyle: { color: cssValue(look.colour), opacity: 1 },
      itemStyle: { decal: look.hatch ? stripes(look.hatch) : undefined },
      emphasis: { disabled: true },
    }));
    return areas.reverse();
  });
}

/** Rounded weights can sum to a hair over 100%, which must not stretch the axis by a whole tick. */
export const STACK_EXTENT = {
  scale: false,
  max: ({ max }: { max: number }) => (Math.abs(max - 1) < 0.005 ? 1 : null),
};
