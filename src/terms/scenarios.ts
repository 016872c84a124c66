import { TailwalkError } from '../common/index.js';
import { addRows, addScaled, areProbabilities, inner, rescale, zeros, type Vector } from '../math/index.js';
import type { LossForm, Structure } from './loss-form.js';
import { LossMatrix } from './loss-matrix.js';
import { termOf, type Oracle, type Term } from './term.js';

/** Rows of returns: a window, or any other sample, such as draws of the mean. */
export interface Scenarios {
  /** The number of rows. */
  readonly length: number;
  /** The returns, row by row. */
  readonly returns: Vector;
  /** The probability of each row. Default: all are equal. */
  readonly probabilities?: Vector | undefined;
}

/** A convex function of the losses L = −Rx. */
export interface LossMeasure {
  /** Its value. The derivative by each loss is written to `shares`. */
  weigh(losses: Vector, shares: Float64Array): number;
  /** Multiplies a change of the losses by the Hessian at the losses last weighed, in place. Smooth measures have it. */
  applyHessian?(change: Float64Array): void;
  /** As an `Oracle`'s, at the losses last weighed. */
  kinks?(): LossMeasure | undefined;
  /** The same function, where it has such a form. It is then solved without cuts. */
  readonly form?: LossForm;
}

/** A `square` is smooth, and its root is convex too. */
export function scenarioTerm(
  name: string,
  kind: 'smooth' | 'square' | 'polyhedral',
  scenarios: Scenarios,
  measure: () => LossMeasure,
): Term {
  const { length, returns, probabilities } = scenarios;
  const assets = returns.length / length;
  if (!Number.isInteger(assets)) {
    throw new TailwalkError('BAD_PROBLEM', `${returns.length} returns do not make ${length} rows of equal length.`);
  }
  if (probabilities && !areProbabilities(probabilities, length)) {
    throw new TailwalkError('BAD_PROBLEM', `${name} needs ${length} probabilities, none negative, that sum to one.`);
  }
  const size = Math.sqrt(inner(returns, returns) / returns.length);
  const matrix = new LossMatrix(returns, length);
  const oracle = () => new ScenarioOracle(matrix, measure());
  if (kind !== 'square') return termOf(name, { kind, assets, size, oracle });
  return termOf(name, { kind: 'smooth', assets, size: size ** 2, isSquare: true, oracle });
}

export const probabilitiesOf = ({ probabilities, length }: Scenarios): Vector =>
  probabilities ?? zeros(length).fill(1 / length);

/** Turns derivatives by the deviations Lₜ − L̄ into derivatives by the losses. */
export function throughMean(derivatives: Float64Array, probabilities: Vector): void {
  let total = 0;
  for (let t = 0; t < derivatives.length; t++) total += derivatives[t];
  addScaled(derivatives, -total, probabilities);
}

/** The chain rule from a measure of the losses to the weights. */
class ScenarioOracle implements Oracle {
  readonly structure: Structure | undefined;
  private readonly losses: Float64Array;
  private readonly shares: Float64Array;
  /** The last slope, and the shares that it was made from: nearby points differ in few of them. */
  private readonly slope: Float64Array;
  private readonly counted: Float64Array;

  constructor(
    private readonly matrix: LossMatrix,
    private readonly measure: LossMeasure,
  ) {
    this.structure = measure.form && { matrix, form: measure.form };
    this.losses = zeros(matrix.length);
    this.shares = zeros(matrix.length);
    this.counted = zeros(matrix.length);
    this.slope = zeros(matrix.assets);
  }

  evaluate(x: Vector, slope?: Float64Array): number {
    this.matrix.lossesOf(x, this.losses);
    const value = this.measure.weigh(this.losses, this.shares);
    if (slope) {
      this.updateSlope();
      slope.set(this.slope);
    }
    return value;
  }

  addCurvature(asset: number, factor: number, column: Float64Array): void {
    const change = this.losses;
    change.set(this.matrix.column(asset));
    this.measure.applyHessian?.(change);
    rescale(change, factor);
    addRows(column, change, this.matrix.returns);
  }

  kinks(): Oracle | undefined {
    const kinks = this.measure.kinks?.();
    return kinks && new ScenarioOracle(this.matrix, kinks);
  }

  private updateSlope(): void {
    const { shares, counted } = this;
    for (let t = 0; t < shares.length; t++) counted[t] -= shares[t];
    addRows(this.slope, counted, this.matrix.returns);
    counted.set(shares);
  }
}
