// Measures of spread around the portfolio's own mean in the scenarios.
import { addScaled, inner, zeros, type Vector } from '../math/index.js';
import {
  probabilitiesOf,
  scenarioTerm,
  type Curved,
  type LossMeasure,
  type Scenarios,
  type Term,
} from '../terms/index.js';

/** (1/T) Σ |(rₜ − r̄)ᵀx|. */
export const meanAbsoluteDeviation = (scenarios: Scenarios): Term =>
  scenarioTerm(
    'mean absolute deviation',
    'polyhedral',
    scenarios,
    () => new AbsoluteDeviation(probabilitiesOf(scenarios)),
  );

/** Σ min(0, (rₜ − r̄)ᵀx)² / (T − 1). */
export function semivariance(scenarios: Scenarios): Term {
  // Only about half the rows are below the mean. With more assets than that, plain Newton steps would wander.
  const assets = scenarios.returns.length / scenarios.length;
  const damping = 2 * assets > scenarios.length ? 0.01 : 0;
  const term = scenarioTerm(
    'semivariance',
    'smooth',
    scenarios,
    () => new Downside(probabilitiesOf(scenarios), damping),
  );
  const [{ piece }] = term.parts;
  return { ...term, parts: [{ factor: 1, piece: { ...(piece as Curved), size: piece.size ** 2, isSquare: true } }] };
}

/** Turns derivatives by the deviations Lₜ − L̄ into derivatives by the losses. */
function throughMean(derivatives: Float64Array, probabilities: Vector): void {
  let total = 0;
  for (let t = 0; t < derivatives.length; t++) total += derivatives[t];
  addScaled(derivatives, -total, probabilities);
}

class AbsoluteDeviation implements LossMeasure {
  constructor(private readonly probabilities: Vector) {}

  weigh(losses: Vector, shares: Float64Array): number {
    const { probabilities } = this;
    const centre = inner(losses, probabilities);
    // Deviations above and below the mean balance, so twice those above make the whole.
    for (let t = 0; t < losses.length; t++) shares[t] = losses[t] > centre ? 2 * probabilities[t] : 0;
    throughMean(shares, probabilities);
    return inner(shares, losses);
  }
}

class Downside implements LossMeasure {
  /** The second derivative by each deviation. */
  private readonly bends: Float64Array;

  /** `damping` is the share of curvature that Newton's method is told the rows above the mean have. */
  constructor(
    private readonly probabilities: Vector,
    private readonly damping: number,
  ) {
    this.bends = zeros(probabilities.length);
  }

  weigh(losses: Vector, shares: Float64Array): number {
    const { probabilities, bends } = this;
    const centre = inner(losses, probabilities);
    const unbiased = losses.length / (losses.length - 1);
    let total = 0;
    for (let t = 0; t < losses.length; t++) {
      const deviation = losses[t] - centre;
      bends[t] = 2 * unbiased * probabilities[t] * (deviation > 0 ? 1 : this.damping);
      shares[t] = deviation > 0 ? bends[t] * deviation : 0;
      total += (shares[t] * deviation) / 2;
    }
    throughMean(shares, probabilities);
    return total;
  }

  bend(change: Float64Array): void {
    const centre = inner(change, this.probabilities);
    for (let t = 0; t < change.length; t++) change[t] = this.bends[t] * (change[t] - centre);
    throughMean(change, this.probabilities);
  }
}
