import { AllocationError } from '../../common/index.js';
import type { KnownSeriesByName } from '../../data/index.js';
import { sum } from '../../math/index.js';

/** Weights in proportion to the latest values of a series. A missing or negative one counts as 0, and all 0 is a failure. */
export function weightsFromSeries(series: KnownSeriesByName, name: string, assets: readonly string[]): Float64Array {
  const sizes = Float64Array.from(assets, (asset) => Math.max(0, series[name].latest(asset) || 0));
  const total = sum(sizes);
  if (total > 0) return sizes.map((size) => size / total);
  throw new AllocationError(
    'NO_SERIES_VALUES',
    `The series ${name} has no value above 0 for any eligible asset on this date.`,
  );
}
