import { covarianceOf, diagonal, mean, sum } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';
import { sampleMean } from './sample-mean.js';

/** Positive-part shrinkage towards the grand mean, by (n − 3)·noise / Σ(μᵢ − μ̄)² (Efron and Morris, 1973). */
export default defineBuiltInEstimator({
  name: 'james-stein',
  kind: 'mean',
  summary: 'The sample means, shrunk towards their average.',
  estimate(sample) {
    const means = sampleMean(sample);
    const n = means.length;
    const grandMean = mean(means);
    const spread = sum(means.map((value) => (value - grandMean) ** 2));
    if (n <= 3 || spread === 0) return means;
    const covariance = covarianceOf(sample.moments(), sample.length - 1);
    // What moves all assets alike moves the grand mean too, and so is no noise in the distances from it.
    const noise = (sum(diagonal(covariance)) - sum(covariance) / n) / (n - 1) / sample.length;
    const intensity = Math.min(1, ((n - 3) * noise) / spread);
    return means.map((value) => value + intensity * (grandMean - value));
  },
});
