import { z } from 'zod';
import { sum, type PooledMoments } from '../../math/index.js';
import type { WindowSample } from './definition.js';

export const halfLifeSchema = z.number().min(1, 'must be a number of periods, 1 or more, such as 26').optional();

export const halfLife = halfLifeSchema.describe(
  'The number of periods over which the weight of a return halves, in the exponential estimators and filtered scenarios. Default: half the window.',
);

/** Weights that sum to one, oldest first, and halve with every `halfLife` periods of age. */
export function ageWeights(length: number, halfLife: number): Float64Array {
  const weights = new Float64Array(length).map((_, t) => 2 ** ((t + 1 - length) / halfLife));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export const agedRows = ({ length, row, params }: WindowSample<{ halfLife?: number }>): PooledMoments[] =>
  Array.from(ageWeights(length, params.halfLife ?? length / 2), (weight, t) => ({ weight, mean: row(t) }));
