import { extentOf } from '../../page/bins.js';
import type { ChartValues } from '../../page/chart.js';
import { labelStyle, tickLabel } from './axes.js';

/** For values drawn as their logarithms. ECharts' own such axis marks only powers of ten, of which most wealth crosses none. */
export function logarithmicScale(values: ChartValues) {
  const positive = values.map(Number).filter((value) => value > 0);
  if (positive.length === 0) return undefined;
  const [least, greatest] = extentOf(positive).map(Math.log10);
  const [min, max] = [least - 0.01, greatest + 0.01];
  const decades = max - min;
  const fine = Array.from({ length: 90 }, (_, k) => 1 + k / 10);
  const steps = decades > 3 ? [1] : decades > 1.2 ? [1, 2, 5] : decades > 0.3 ? [1, 1.5, 2, 3, 4, 5, 7] : fine;
  const customValues: number[] = [];
  for (let power = Math.floor(min); power <= max; power++) {
    for (const tick of steps.map((step) => power + Math.log10(step))) {
      if (tick >= min && tick <= max && tick - (customValues.at(-1) ?? -Infinity) > decades / 12)
        customValues.push(tick);
    }
  }
  const formatter = (tick: number) => tickLabel(Number((10 ** tick).toPrecision(3)), 'number');
  return {
    min,
    max,
    axisTick: { show: false, customValues },
    axisLabel: { ...labelStyle(), hideOverlap: true, customValues, formatter },
  };
}
