import type { Values } from '../../page/chart.js';
import { labelStyle, tickLabel } from './axes.js';

/** For values drawn as their logarithms. ECharts' own such axis marks only powers of ten, of which most wealth crosses none. */
export function logarithmicScale(values: Values) {
  const positive = values.map(Number).filter((value) => value > 0);
  if (positive.length === 0) return {};
  const min = Math.log10(positive.reduce((a, b) => Math.min(a, b))) - 0.01;
  const max = Math.log10(positive.reduce((a, b) => Math.max(a, b))) + 0.01;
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
  return { min, max, axisTick: { show: false, customValues }, axisLabel: { ...labelStyle(), customValues, formatter } };
}
