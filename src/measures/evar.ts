import { inner, zeros, type Vector } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, type LossForm, type LossMeasure } from '../terms/index.js';
import { confidenceParam, defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'evar',
  summary: 'The entropic value at risk (EVaR), which lies between CVaR and the largest loss.',
  params: { confidence: confidenceParam },
  term: (window, { confidence }) =>
    scenarioTerm(`EVaR ${confidence}`, 'smooth', window, () => new Entropic(probabilitiesOf(window), confidence)),
});

const MOST_STEPS = 200;
const ENTROPY_TOLERANCE = 1e-13;
/** A row whose exponent is below this weighs nothing, and is spared the exponential. */
const NEGLIGIBLE = -40;
/** Nearer than this to the worst loss, as a share of that loss's distance from the mean, EVaR bends like a corner. */
const CORNER = 0.01;

/**
 * The infimum of z·ln(E exp(L/z) / (1 − α)) over z > 0 (Ahmadi-Javid, 2012). It is the mean loss under the shares
 * q ∝ p·exp(θL), at the θ = 1/z where their relative entropy is −ln(1 − α).
 */
export class Entropic implements LossMeasure {
  readonly form: LossForm;
  private readonly entropy: number;
  private readonly shares: Float64Array;
  /** Each loss less the mean under the shares, and their variance. */
  private readonly deviations: Float64Array;
  private variance = 0;
  private theta = 0;
  private isAtCorner = false;

  constructor(
    private readonly probabilities: Vector,
    private readonly confidence: number,
  ) {
    this.entropy = -Math.log1p(-confidence);
    const { entropy } = this;
    this.form = {
      shape:
        entropy > 0 ? { kind: 'entropic', weights: probabilities, entropy } : { kind: 'sum', weights: probabilities },
    };
    this.shares = zeros(probabilities.length);
    this.deviations = zeros(probabilities.length);
  }

  weigh(losses: Vector, shares: Float64Array): number {
    const { probabilities, entropy } = this;
    let [worst, tied] = [-Infinity, 0];
    for (let t = 0; t < losses.length; t++) {
      if (probabilities[t] === 0 || losses[t] < worst) continue;
      tied = probabilities[t] + (losses[t] === worst ? tied : 0);
      worst = losses[t];
    }
    this.variance = 0;
    if (entropy === 0) shares.set(probabilities);
    else if (-Math.log(tied) <= entropy + ENTROPY_TOLERANCE)
      for (let t = 0; t < losses.length; t++) shares[t] = losses[t] === worst ? probabilities[t] / tied : 0;
    else shares.set(this.tiltToEntropy(losses, worst));
    const value = inner(shares, losses);
    this.isAtCorner = worst - value <= CORNER * (worst - inner(probabilities, losses));
    return value;
  }

  /** At a corner a Hessian is of no use, and the whole measure is cut. */
  kinks(): LossMeasure | undefined {
    return this.isAtCorner ? new Entropic(this.probabilities, this.confidence) : undefined;
  }

  /** θ times the covariance under the shares, without its part along the losses, in which EVaR is linear. */
  applyHessian(change: Float64Array): void {
    const { shares, deviations, variance, theta } = this;
    if (variance === 0 || this.isAtCorner) return void change.fill(0);
    const mean = inner(shares, change);
    let along = 0;
    for (let t = 0; t < change.length; t++) along += (shares[t] * deviations[t] * change[t]) / variance;
    for (let t = 0; t < change.length; t++) change[t] = theta * shares[t] * (change[t] - mean - along * deviations[t]);
  }

  /** Newton's method in ln θ, within a bracket. The entropy rises with ln θ at the rate θ²·variance. */
  private tiltToEntropy(losses: Vector, worst: number): Vector {
    // No θ below this reaches the entropy, since that is at most θ times the worst loss less the mean.
    let [low, high] = [this.entropy / Math.max(worst - inner(losses, this.probabilities), 1e-300), Infinity];
    this.theta = this.theta > low && this.theta < 1e6 * low ? this.theta : 2 * low;
    for (let step = 0; step < MOST_STEPS; step++) {
      const lack = this.entropy - this.tilt(losses, worst);
      const { theta, variance } = this;
      if (Math.abs(lack) <= ENTROPY_TOLERANCE) break;
      if (lack > 0) low = theta;
      else high = theta;
      const newton = theta * Math.exp(Math.min(3, lack / (theta * theta * variance)));
      const next = newton > low && newton < high ? newton : Math.sqrt(low) * Math.sqrt(high);
      if (!(next < Infinity) || next === theta) break;
      this.theta = next;
    }
    return this.shares;
  }

  /** Sets the shares for this θ, and returns their relative entropy. */
  private tilt(losses: Vector, worst: number): number {
    const { probabilities, shares, deviations, theta } = this;
    let [total, mean, variance] = [0, 0, 0];
    for (let t = 0; t < losses.length; t++) {
      const exponent = theta * (deviations[t] = losses[t] - worst);
      total += shares[t] = exponent > NEGLIGIBLE && exponent <= 0 ? probabilities[t] * Math.exp(exponent) : 0;
      mean += shares[t] * deviations[t];
    }
    mean /= total;
    for (let t = 0; t < losses.length; t++) variance += (shares[t] /= total) * (deviations[t] -= mean) ** 2;
    this.variance = variance;
    return theta * mean - Math.log(total);
  }
}
