import { covarianceOf, diagonal, eigenOf, mean } from '../../math/index.js';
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
    // An asset that never moves goes with no other.
    const correlation = covariance.map((entry, k) =>
      k % (n + 1) === 0 ? 1 : entry / (sigmas[Math.floor(k / n)] * sigmas[k % n]) || 0,
    );
    const { values, addTo } = eigenOf(correlation);
    const edge = (1 + Math.sqrt(n / length)) ** 2;
    const noise = mean(values.filter((value) => value < edge));

    // noise·I + Σ(λ − noise)vvᵀ, over the eigenvalues that stay.
    const ofNoise = new Float64Array(n * n).map((_, k) => (k % (n + 1) === 0 ? noise : 0));
    const cleaned = addTo(ofNoise, (value) => (value < edge ? 0 : value - noise));
    const scales = diagonal(cleaned).map((entry, j) => sigmas[j] / Math.sqrt(entry));
    return cleaned.map((entry, k) => entry * (scales[Math.floor(k / n)] * scales[k % n]));
  },
});
