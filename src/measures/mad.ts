import { addScaled, inner, zeros } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, throughMean, type Scenarios, type Term } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

/** (1/T) Σ |(rₜ − r̄)ᵀx|. */
export function meanAbsoluteDeviation(scenarios: Scenarios): Term {
  const probabilities = probabilitiesOf(scenarios);
  // Deviations above and below the mean balance, so twice those above make the whole.
  const weights = zeros(scenarios.length);
  addScaled(weights, 2, probabilities);
  return scenarioTerm('mean absolute deviation', 'polyhedral', scenarios, () => ({
    form: { shape: { kind: 'excess', weights, shift: 0 }, centredBy: probabilities },
    weigh(losses, shares) {
      const centre = inner(losses, probabilities);
      for (let t = 0; t < losses.length; t++) shares[t] = losses[t] > centre ? weights[t] : 0;
      throughMean(shares, probabilities);
      return inner(shares, losses);
    },
  }));
}

export default defineMeasure({
  name: 'mad',
  summary: 'The mean absolute deviation.',
  isNeverNegative: true,
  term: meanAbsoluteDeviation,
});
