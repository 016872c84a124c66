import { addScaled, dot, mean, type SampleMoments } from '../math/index.js';

/** Sharpe ratios that are nearer than this differ only by rounding or by a solver's tolerance. */
export const NEGLIGIBLE_SHARPE = 1e-7;

/** Fewer periods than this support no test and no probability. */
export const MIN_TEST_PERIODS = 24;

/** Turns what arithmetic leaves undefined, such as a division by zero, into null, and −0 into 0. */
export const defined = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);

export type MeanAndStdev = Pick<SampleMoments, 'mean' | 'stdev'>;

/** Mean over standard deviation, scaled to a year. */
export const annualRatio = ({ mean, stdev }: MeanAndStdev, periodsPerYear: number): number | null =>
  defined((mean / stdev) * Math.sqrt(periodsPerYear));

/** a − b, for as long as `a` lasts. */
export function subtract(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const difference = new Float64Array(a.length);
  for (let t = 0; t < a.length; t++) difference[t] = a[t] - b[t];
  return difference;
}

export function meanRow(rows: readonly Float64Array[]): Float64Array {
  const totals = new Float64Array(rows[0].length);
  for (const row of rows) addScaled(totals, 1, row);
  return totals.map((total) => total / rows.length);
}

/** Divisor N − 1. */
export function covarianceBetween(a: Float64Array, b: Float64Array): number {
  const meanA = mean(a);
  const meanB = mean(b);
  let total = 0;
  for (let t = 0; t < a.length; t++) total += (a[t] - meanA) * (b[t] - meanB);
  return total / (a.length - 1);
}

export function centredOf(values: Float64Array): Float64Array {
  const centre = mean(values);
  const centred = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) centred[t] = values[t] - centre;
  return centred;
}

/** Σ values[t] · values[t − lag]. */
export const laggedProduct = (values: Float64Array, lag: number): number => dot(values.subarray(lag), values);

/** At lag one. */
export function autocorrelationOf(values: Float64Array): number {
  const centred = centredOf(values);
  return laggedProduct(centred, 1) / laggedProduct(centred, 0);
}
