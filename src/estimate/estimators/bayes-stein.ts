import { AllocationError } from '../../common/index.js';
import { cholesky, dot, solveCholesky, squareRoot, sum } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';
import { sampleMean } from './sample-mean.js';

/** (1 − s)m + s·g, with g = 1ᵀQ⁻¹m / 1ᵀQ⁻¹1 and s = (n + 2) / (n + 2 + T(m − g)ᵀQ⁻¹(m − g)). */
export default defineBuiltInEstimator({
  name: 'bayes-stein',
  kind: 'mean',
  summary: 'The sample means, shrunk towards the mean of the minimum-variance portfolio (Jorion, 1986).',
  estimate(sample) {
    const means = sampleMean(sample);
    const n = means.length;
    if (squareRoot(sample.covariance(), n).length < n) {
      const cure = 'Use a longer window, or a covariance such as ledoit-wolf.';
      throw new AllocationError(
        'SINGULAR_COVARIANCE',
        `bayes-stein inverts the covariance, which is singular. ${cure}`,
      );
    }
    const factor = cholesky(sample.covariance());
    const leastRisky = solveCholesky(factor, new Float64Array(n).fill(1));
    const target = dot(leastRisky, means) / sum(leastRisky);
    const distances = means.map((mean) => mean - target);
    const share = (n + 2) / (n + 2 + sample.length * dot(distances, solveCholesky(factor, distances)));
    return means.map((mean) => mean + share * (target - mean));
  },
});
