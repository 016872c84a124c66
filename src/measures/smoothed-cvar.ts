import { InputError } from '../common/index.js';
import { inner, largest, zeros, type Vector } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, type LossMeasure, type Scenarios, type Term } from '../terms/index.js';
import { cvar } from './cvar.js';

/**
 * The least α + E[ρ(L − α)] / (1 − β) over α, where ρ(z) is (z + ε)²/4ε within ε of zero and max(z, 0) elsewhere
 * (Zhu, Coleman and Li 2009, equations 22 and 23). ε is in units of return.
 */
export function smoothedCvar(scenarios: Scenarios, confidence: number, epsilon: number): Term {
  const name = `smoothed ${cvar(confidence).name}`;
  if (!(epsilon > 0 && epsilon < Infinity)) {
    throw new InputError('BAD_SMOOTHING', `The smoothing is ${epsilon}, but must be above 0.`);
  }
  const measure = () => new Smoothed(probabilitiesOf(scenarios), 1 - confidence, epsilon);
  return scenarioTerm(name, 'smooth', scenarios, measure);
}

const MOST_STEPS = 200;

class Smoothed implements LossMeasure {
  /** The second derivative by each loss, for a fixed α, and their sum. */
  private readonly curvatures: Float64Array;
  private totalCurvature = 0;
  private alpha = 0;

  constructor(
    private readonly probabilities: Vector,
    private readonly tail: number,
    private readonly epsilon: number,
  ) {
    this.curvatures = zeros(probabilities.length);
  }

  weigh(losses: Vector, shares: Float64Array): number {
    this.findAlpha(losses, shares);
    const { alpha, epsilon, probabilities } = this;
    let total = 0;
    for (let t = 0; t < losses.length; t++) {
      const z = losses[t] - alpha;
      if (z > -epsilon) total += probabilities[t] * (z >= epsilon ? z : (z + epsilon) ** 2 / (4 * epsilon));
    }
    return alpha + total / this.tail;
  }

  /** α follows the losses, which takes their weighted mean out of the change. */
  applyHessian(change: Float64Array): void {
    const shift = this.totalCurvature > 0 ? inner(change, this.curvatures) / this.totalCurvature : 0;
    for (let t = 0; t < change.length; t++) change[t] = this.curvatures[t] * (change[t] - shift);
  }

  /** The best α makes the shares sum to one. Newton's method finds it, kept within a bracket. */
  private findAlpha(losses: Vector, shares: Float64Array): void {
    let high = largest(losses) + this.epsilon;
    let low = -high;
    for (let step = 0; step < MOST_STEPS; step++) {
      const surplus = this.share(losses, shares) - 1;
      if (Math.abs(surplus) <= 1e-12) return;
      if (surplus > 0) low = this.alpha;
      else high = this.alpha;
      const newton = this.alpha + surplus / this.totalCurvature;
      const next = newton > low && newton < high ? newton : (low + high) / 2;
      if (next === this.alpha) return;
      this.alpha = next;
    }
  }

  private share(losses: Vector, shares: Float64Array): number {
    const { alpha, epsilon, probabilities, curvatures, tail } = this;
    let total = 0;
    let totalCurvature = 0;
    for (let t = 0; t < losses.length; t++) {
      const slope = (losses[t] - alpha + epsilon) / (2 * epsilon);
      const most = probabilities[t] / tail;
      total += shares[t] = slope <= 0 ? 0 : slope >= 1 ? most : most * slope;
      totalCurvature += curvatures[t] = slope > 0 && slope < 1 ? most / (2 * epsilon) : 0;
    }
    this.totalCurvature = totalCurvature;
    return total;
  }
}
