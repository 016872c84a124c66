import { inner, zeros, type Vector } from '../math/index.js';
import {
  probabilitiesOf,
  scenarioTerm,
  throughMean,
  type LossMeasure,
  type Scenarios,
  type Term,
} from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

/** Σ min(0, (rₜ − r̄)ᵀx)² / (T − 1). */
export function semivariance(scenarios: Scenarios): Term {
  // Only about half the rows are below the mean. With more assets than that, plain Newton steps would wander.
  const assets = scenarios.returns.length / scenarios.length;
  const damping = 2 * assets > scenarios.length ? 0.01 : 0;
  return scenarioTerm('semivariance', 'square', scenarios, () => belowMean(probabilitiesOf(scenarios), damping));
}

/** `damping` is the share of curvature that Newton's method is told the rows above the mean have. */
function belowMean(probabilities: Vector, damping: number): LossMeasure {
  /** The second derivative by each deviation. */
  const curvatures = zeros(probabilities.length);
  return {
    weigh(losses, shares) {
      const centre = inner(losses, probabilities);
      const unbiased = losses.length / (losses.length - 1);
      let total = 0;
      for (let t = 0; t < losses.length; t++) {
        const deviation = losses[t] - centre;
        curvatures[t] = 2 * unbiased * probabilities[t] * (deviation > 0 ? 1 : damping);
        shares[t] = deviation > 0 ? curvatures[t] * deviation : 0;
        total += (shares[t] * deviation) / 2;
      }
      throughMean(shares, probabilities);
      return total;
    },
    applyHessian(change) {
      const centre = inner(change, probabilities);
      for (let t = 0; t < change.length; t++) change[t] = curvatures[t] * (change[t] - centre);
      throughMean(change, probabilities);
    },
  };
}

export default defineMeasure({
  name: 'semivariance',
  summary: 'The variance below the mean.',
  isNeverNegative: true,
  term: semivariance,
});
