import { covarianceOf, diagonal } from '../../math/index.js';
import { defineBuiltInEstimator, type WindowSample } from './definition.js';

/** (1 − s)S + sF, where F has S's variances and the mean correlation ρ̄. An asset that never moves has no correlation. */
export default defineBuiltInEstimator({
  name: 'constant-correlation',
  kind: 'covariance',
  summary:
    'The sample covariance, shrunk towards the same correlation for all pairs of assets (Ledoit and Wolf, 2004).',
  estimate(sample) {
    const covariance = covarianceOf(sample.moments(), sample.length);
    const sigmas = diagonal(covariance).map(Math.sqrt);
    const n = sigmas.length;
    const moving = [...sigmas.keys()].filter((j) => sigmas[j] > 0);
    if (moving.length <= 2) return covariance;
    const overPairs = (term: (entry: number, product: number) => number) => {
      let total = 0;
      for (const i of moving)
        for (const j of moving) if (i !== j) total += term(covariance[i * n + j], sigmas[i] * sigmas[j]);
      return total;
    };
    const correlation = overPairs((entry, product) => entry / product) / (moving.length * (moving.length - 1));
    const distance = overPairs((entry, product) => (correlation * product - entry) ** 2);
    if (distance === 0) return covariance;

    const { squares, cubes } = fourthMoments(sample, sigmas, moving);
    const pi = squares - overPairs((entry) => entry ** 2);
    const theta = cubes - overPairs((entry, product) => entry * product);
    const share = Math.max(0, Math.min(1, (pi - correlation * theta) / (sample.length * distance)));
    return covariance.map((entry, k) => {
      const [i, j] = [Math.floor(k / n), k % n];
      return i === j ? entry : entry + share * (correlation * (sigmas[i] * sigmas[j]) - entry);
    });
  },
});

/** The means over the rows of Σeᵢ²eⱼ² and of Σeᵢ³eⱼσⱼ/σᵢ, each over the pairs i ≠ j. Both sums factor, so a row takes n steps. */
function fourthMoments({ length, row, moments }: WindowSample, sigmas: Float64Array, columns: readonly number[]) {
  const centre = moments().mean;
  let [squares, cubes] = [0, 0];
  for (let t = 0; t < length; t++) {
    const returns = row(t);
    let [first, second, third, fourth] = [0, 0, 0, 0];
    for (const j of columns) {
      const deviation = returns[j] - centre[j];
      const square = deviation * deviation;
      first += deviation * sigmas[j];
      second += square;
      third += (square * deviation) / sigmas[j];
      fourth += square * square;
    }
    squares += second * second - fourth;
    cubes += third * first - fourth;
  }
  return { squares: squares / length, cubes: cubes / length };
}
