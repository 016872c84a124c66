import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, covarianceOf, diagonal, mean } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';

/** Noise alone gives a correlation matrix eigenvalues up to (1 + √(n/T))² (Marchenko and Pastur). Those become their mean. */
export default defineBuiltInEstimator({
  name: 'denoised',
  kind: 'covariance',
  summary: 'The sample covariance, cleaned of the correlations that noise could explain.',
  estimate({ moments, length }) {
    const covariance = covarianceOf(moments(), length - 1);
    const sigmas = diagonal(covariance).map(Math.sqrt);
    const n = sigmas.length;
    const correlation = Matrix.from1DArray(n, n, covariance);
    // An asset that never moves goes with no other.
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++)
        correlation.set(i, j, i === j ? 1 : covariance[i * n + j] / (sigmas[i] * sigmas[j]) || 0);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlation, { assumeSymmetric: true });
    const edge = (1 + Math.sqrt(n / length)) ** 2;
    const noise = mean(realEigenvalues.filter((value) => value < edge));

    // noise·I + Σ(λ − noise)vvᵀ, over the eigenvalues that stay.
    const cleaned = new Float64Array(n * n).map((_, k) => (k % (n + 1) === 0 ? noise : 0));
    realEigenvalues.forEach((value, k) => {
      if (value < edge) return;
      const scaled = Float64Array.from(eigenvectorMatrix.getColumn(k), (entry) => entry * Math.sqrt(value - noise));
      for (let i = 0; i < n; i++) addScaled(cleaned.subarray(i * n), scaled[i], scaled);
    });
    const scales = diagonal(cleaned).map((entry, j) => sigmas[j] / Math.sqrt(entry));
    return cleaned.map((entry, k) => entry * (scales[Math.floor(k / n)] * scales[k % n]));
  },
});
