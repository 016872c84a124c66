import { InputError } from '../common/index.js';

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** Σ|vᵢ| */
export function sumOfSizes(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

/** Divisor N − 1. */
export function sampleStdev(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}

/** The quantile of values sorted upwards, interpolated linearly (Hyndman and Fan's type 7). */
export function quantileOfSorted(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** The quantiles of values in any order, interpolated linearly. */
export function sampleQuantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const sorted = new Float64Array(values).sort();
  return probabilities.map((probability) => quantileOfSorted(sorted, checkProbability(probability)));
}

export function checkProbability(p: number): number {
  if (p >= 0 && p <= 1) return p;
  throw new InputError('BAD_DISTRIBUTION', `A probability is ${p}, but must be a fraction from 0 to 1, such as 0.95.`);
}

export const areProbabilities = (values: Float64Array, length: number): boolean =>
  values.length === length && values.every((p) => p >= 0) && Math.abs(sum(values) - 1) <= 1e-9;

export const median = (values: ArrayLike<number>): number => sampleQuantiles(values, [0.5])[0];

/** Pearson's. NaN if either is constant. */
export function correlation(a: readonly number[], b: readonly number[]): number {
  const centred = (values: readonly number[], centre = mean(values)) => values.map((value) => value - centre);
  const [x, y] = [centred(a), centred(b)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
