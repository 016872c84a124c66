import type { Histogram } from './chart.js';

/** The least and the greatest, of however many. */
export function extentOf(values: Iterable<number>): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

/** Counts `values`, of which there is at least one, in bins of a round width. */
export function binned(values: readonly number[] | Float64Array): Pick<Histogram, 'start' | 'width' | 'counts'> {
  const [least, greatest] = extentOf(values);
  const range = greatest - least > 1e-9 ? greatest - least : 0.01;
  const wanted = range / Math.min(50, Math.ceil(2 * Math.sqrt(values.length)));
  const power = 10 ** Math.floor(Math.log10(wanted));
  const width = power * ([1, 2, 2.5, 5].find((step) => step * power >= wanted) ?? 10);
  const firstBin = Math.floor(least / width);
  const counts = new Array<number>(Math.floor(greatest / width) - firstBin + 1).fill(0);
  for (const value of values) counts[Math.floor(value / width) - firstBin]++;
  return { start: firstBin * width, width, counts };
}
