import { Ranking, zeros, type Vector } from '../../math/index.js';
import { scenarioTerm, type LossMeasure, type Scenarios, type Term } from '../../terms/index.js';
import { distortion, sharedSpectrum, type Distortion } from './distortions.js';

/** Σₖ (g(Sₖ) − g(Sₖ₋₁))·L₍ₖ₎, with the losses sorted worst first and Sₖ the probability of the k worst. */
export function distortionRisk(scenarios: Scenarios, { g, name }: Distortion): Term {
  // The proof of an optimum holds only for a concave g, so one that was put together by hand is tested here.
  const concave = distortion(g, name);
  return scenarioTerm(concave.name, 'polyhedral', scenarios, () => distorted(scenarios, concave));
}

export const distorted = ({ length, probabilities }: Scenarios, measure: Distortion): LossMeasure =>
  probabilities ? unequallyLikely(probabilities, measure) : spectral(sharedSpectrum(measure, length));

/** Σ weightsₖ · L₍ₖ₎, with the losses sorted worst first, for weights that never rise. */
export function spectral(weights: Vector): LossMeasure {
  const ranking = new Ranking(weights.length, weights);
  return {
    form: { shape: { kind: 'spectrum', weights } },
    weigh(losses, shares) {
      const { order, sorted } = ranking.rank(losses);
      let total = 0;
      for (let k = 0; k < weights.length; k++) {
        shares[order[k]] = weights[k];
        total += weights[k] * sorted[k];
      }
      return total;
    },
  };
}

function unequallyLikely(probabilities: Vector, { g, tail }: Distortion): LossMeasure {
  const ranking = new Ranking(probabilities.length);
  // Sₖ and g(Sₖ) from the last call. Most stay as they were, and g can be costly.
  const [levels, heights] = [zeros(probabilities.length), zeros(probabilities.length)];
  return {
    form: tail === undefined ? undefined : { shape: { kind: 'tail', weights: probabilities.map((p) => p / tail) } },
    weigh(losses, shares) {
      const { order, sorted } = ranking.rank(losses);
      let total = 0;
      for (let k = 0, level = 0; k < order.length; k++) {
        level = k + 1 === order.length ? 1 : level + probabilities[order[k]];
        if (Math.abs(level - levels[k]) > 1e-15 * level) heights[k] = g((levels[k] = level));
        shares[order[k]] = heights[k] - (k > 0 ? heights[k - 1] : 0);
        total += shares[order[k]] * sorted[k];
      }
      return total;
    },
  };
}
