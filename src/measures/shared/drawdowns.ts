import { copyOf, inner, zeros, type Vector } from '../../math/index.js';
import { scenarioTerm, type LossMeasure, type Scenarios, type Term } from '../../terms/index.js';

/**
 * A measure of the drawdowns of summed, uncompounded returns, with 0 as the first peak. It must never fall as a
 * drawdown grows, and must double where they all do.
 */
export const drawdownTerm = (
  name: string,
  kind: 'smooth' | 'polyhedral',
  scenarios: Scenarios,
  measure: () => LossMeasure,
): Term => scenarioTerm(name, kind, scenarios, () => ofDrawdowns(scenarios.length, measure()));

export const weightedSum = (weights: Vector): LossMeasure => ({
  form: { shape: { kind: 'sum', weights } },
  weigh(losses, shares) {
    shares.set(weights);
    return inner(weights, losses);
  },
});

function ofDrawdowns(length: number, measure: LossMeasure): LossMeasure {
  const [depths, byDepth] = [zeros(length), zeros(length)];
  /** A loss counts in every later drawdown until the next peak. */
  const toLosses = (slopes: Vector, shares: Float64Array) => {
    for (let t = length - 1, later = 0; t >= 0; t--) shares[t] = later = depths[t] > 0 ? later + slopes[t] : 0;
  };
  return {
    form: measure.form && { shape: measure.form.shape, ofDrawdowns: true },
    weigh(losses, shares) {
      for (let t = 0, depth = 0; t < length; t++) depths[t] = depth = Math.max(0, depth + losses[t]);
      const value = measure.weigh(depths, byDepth);
      toLosses(byDepth, shares);
      return value;
    },
    applyHessian(change) {
      for (let t = 0, depth = 0; t < length; t++) change[t] = depth = depths[t] > 0 ? depth + change[t] : 0;
      measure.applyHessian?.(change);
      toLosses(change, change);
    },
    kinks: () => ofDrawdowns(length, measure.kinks?.() ?? weightedSum(copyOf(byDepth))),
  };
}
