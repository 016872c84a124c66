import { z } from 'zod';
import { covarianceOf, diagonal, dot, mean, pool, pooledMean, sum, type PooledMoments } from '../math/index.js';

const halfLife = z.number().min(1, 'must be a number of periods, 1 or more, such as 26');

export const estimatorSchema = z.strictObject({
  mean: z
    .enum(['sample', 'james-stein', 'exponential'])
    .optional()
    .describe('How expected returns are estimated. Left out: sample.'),
  covariance: z
    .enum(['sample', 'ledoit-wolf', 'exponential'])
    .optional()
    .describe('How the covariance is estimated. Left out: sample.'),
  halfLife: halfLife
    .optional()
    .describe(
      'For the exponential estimators: the periods in which the weight of a return halves. Left out: half the window.',
    ),
  scenarioHalfLife: halfLife
    .optional()
    .describe(
      'The periods in which the probability of a scenario halves, for CVaR and other distortions. Left out: all are equal.',
    ),
});

/** How a window's mean, covariance and scenario probabilities are estimated: a study's `estimator`. */
export type Estimator = z.output<typeof estimatorSchema>;

/** One window's rows, as the estimators need them. */
export interface WindowSample {
  readonly length: number;
  /** T × n, row by row. */
  readonly returns: Readonly<Float64Array>;
  row(t: number): Readonly<Float64Array>;
  /** The moments of all rows, equally weighted. */
  moments(): Required<PooledMoments>;
}

export function estimateMean(sample: WindowSample, estimator: Estimator): Readonly<Float64Array> {
  if (estimator.mean === 'exponential') return pooledMean(agedRows(sample, estimator));
  return estimator.mean === 'james-stein' ? jamesStein(sample) : sampleMean(sample);
}

export function estimateCovariance(sample: WindowSample, estimator: Estimator): Float64Array {
  if (estimator.covariance === 'exponential') {
    const rows = agedRows(sample, estimator);
    // The divisor that is unbiased for weights which sum to one.
    return covarianceOf(pool(rows), 1 - sum(rows.map(({ weight }) => weight ** 2)));
  }
  return estimator.covariance === 'ledoit-wolf' ? ledoitWolf(sample) : sampleCovariance(sample);
}

/** Weights that sum to one, oldest first, and halve with every `halfLife` periods of age. */
export function ageWeights(length: number, halfLife: number): Float64Array {
  const weights = new Float64Array(length).map((_, t) => 2 ** ((t + 1 - length) / halfLife));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function agedRows(sample: WindowSample, { halfLife = sample.length / 2 }: Estimator): PooledMoments[] {
  return Array.from(ageWeights(sample.length, halfLife), (weight, t) => ({ weight, mean: sample.row(t) }));
}

/** One pass over the rows, which spares the scatter. As in `pooledMean`, a constant column keeps its exact value. */
function sampleMean({ returns, length }: WindowSample): Float64Array {
  const n = returns.length / length;
  const offsets = new Float64Array(n);
  for (let row = n; row < returns.length; row += n) {
    for (let j = 0; j < n; j++) offsets[j] += returns[row + j] - returns[j];
  }
  return offsets.map((offset, j) => returns[j] + offset / length);
}

const sampleCovariance = (sample: WindowSample): Float64Array => covarianceOf(sample.moments(), sample.length - 1);

/** Positive-part shrinkage towards the grand mean, by (n − 3)·noise / Σ(μᵢ − μ̄)² (Efron and Morris, 1973). */
function jamesStein(sample: WindowSample): Readonly<Float64Array> {
  const means = sampleMean(sample);
  const n = means.length;
  const grandMean = mean(means);
  const spread = sum(means.map((value) => (value - grandMean) ** 2));
  if (n <= 3 || spread === 0) return means;
  const covariance = sampleCovariance(sample);
  // What moves all assets alike moves the grand mean too, and so is no noise in the distances from it.
  const noise = (sum(diagonal(covariance)) - sum(covariance) / n) / (n - 1) / sample.length;
  const intensity = Math.min(1, ((n - 3) * noise) / spread);
  return means.map((value) => value + intensity * (grandMean - value));
}

/** Shrinkage of S, with divisor T, towards a multiple of the identity (Ledoit and Wolf, 2004). */
function ledoitWolf(sample: WindowSample): Float64Array {
  const { length } = sample;
  const moments = sample.moments();
  const n = moments.mean.length;
  const covariance = covarianceOf(moments, length);
  const level = mean(diagonal(covariance));
  const target = (k: number) => (k % (n + 1) === 0 ? level : 0);
  const distance = covariance.reduce((total, value, k) => total + (value - target(k)) ** 2, 0);
  if (distance === 0) return covariance;

  let fourthPowers = 0;
  for (let t = 0; t < length; t++) {
    const centred = sample.row(t).map((value, j) => value - moments.mean[j]);
    fourthPowers += dot(centred, centred) ** 2;
  }
  const noise = Math.max(0, fourthPowers / length - dot(covariance, covariance)) / length;
  const intensity = Math.min(1, noise / distance);
  return covariance.map((value, k) => value + intensity * (target(k) - value));
}
