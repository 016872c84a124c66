import { zeros, type Vector } from '../../math/index.js';
import { scenarioTerm, type LossMeasure, type Scenarios, type Term } from '../../terms/index.js';
import { distortion, spectrum, type Distortion } from './distortions.js';
import { Ranking } from './ranking.js';

/** Σₖ (g(Sₖ) − g(Sₖ₋₁))·L₍ₖ₎, with the losses sorted worst first and Sₖ the probability of the k worst. */
export function distortionRisk(scenarios: Scenarios, { g, name }: Distortion): Term {
  // The proof of an optimum holds only for a concave g, so one that was put together by hand is tested here.
  const concave = distortion(g, name);
  return scenarioTerm(concave.name, 'polyhedral', scenarios, () => distorted(scenarios, concave));
}

export const distorted = ({ length, probabilities }: Scenarios, measure: Distortion): LossMeasure =>
  probabilities ? new UnequallyLikely(probabilities, measure) : new EquallyLikely(spectrum(measure, length));

class EquallyLikely implements LossMeasure {
  private readonly ranking: Ranking;

  constructor(private readonly weights: Vector) {
    this.ranking = new Ranking(weights.length, weights);
  }

  weigh(losses: Vector, shares: Float64Array): number {
    this.ranking.rank(losses);
    const { weights } = this;
    const { order, sorted } = this.ranking;
    let total = 0;
    for (let k = 0; k < weights.length; k++) {
      shares[order[k]] = weights[k];
      total += weights[k] * sorted[k];
    }
    return total;
  }
}

class UnequallyLikely implements LossMeasure {
  private readonly ranking: Ranking;
  /** Sₖ and g(Sₖ) from the last call. Most stay as they were, and g can be costly. */
  private readonly levels: Float64Array;
  private readonly heights: Float64Array;

  constructor(
    private readonly probabilities: Vector,
    private readonly distortion: Distortion,
  ) {
    this.ranking = new Ranking(probabilities.length);
    this.levels = zeros(probabilities.length);
    this.heights = zeros(probabilities.length);
  }

  weigh(losses: Vector, shares: Float64Array): number {
    this.ranking.rank(losses);
    const { levels, heights, probabilities } = this;
    const { order, sorted } = this.ranking;
    let level = 0;
    let total = 0;
    for (let k = 0; k < order.length; k++) {
      level = k + 1 === order.length ? 1 : level + probabilities[order[k]];
      if (Math.abs(level - levels[k]) > 1e-15 * level) heights[k] = this.distortion.g((levels[k] = level));
      shares[order[k]] = heights[k] - (k > 0 ? heights[k - 1] : 0);
      total += shares[order[k]] * sorted[k];
    }
    return total;
  }
}
