import { mean } from './statistics.js';

/** Returns that spread less than this differ only by rounding, and a ratio over their spread would be noise. */
export const NEGLIGIBLE_STDEV = 1e-10;

export interface SampleMoments {
  readonly count: number;
  readonly mean: number;
  /** Divisor N − 1. Exactly 0 for a constant series, and NaN for a single value. */
  readonly stdev: number;
  /** m₃ / m₂^1.5 and m₄ / m₂², with divisor N. NaN for a constant series. */
  readonly skewness: number;
  readonly kurtosis: number;
}

export function momentsOf(values: Float64Array): SampleMoments {
  const count = values.length;
  const centre = mean(values);
  let squares = 0;
  let cubes = 0;
  let fourths = 0;
  for (let t = 0; t < count; t++) {
    const deviation = values[t] - centre;
    const square = deviation * deviation;
    squares += square;
    cubes += square * deviation;
    fourths += square * square;
  }
  const stdev = count > 1 ? Math.sqrt(squares / (count - 1)) : NaN;
  if (stdev < NEGLIGIBLE_STDEV) return { count, mean: centre, stdev: 0, skewness: NaN, kurtosis: NaN };
  const variance = squares / count;
  const skewness = cubes / count / (variance * Math.sqrt(variance));
  return { count, mean: centre, stdev, skewness, kurtosis: fourths / count / (variance * variance) };
}
