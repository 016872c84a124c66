import { TailwalkError } from '../common/index.js';
import {
  addRows,
  addScaled,
  areProbabilities,
  Combination,
  inner,
  rescale,
  zeros,
  type Vector,
} from '../math/index.js';
import { termOf, type Oracle, type Term } from './term.js';

/** Rows of returns: a window, or any other sample, such as draws of the mean. */
export interface Scenarios {
  /** The number of rows. */
  readonly length: number;
  /** The returns, row by row. */
  readonly returns: Vector;
  /** The probability of each row. Left out, all are equal. */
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
  const columns = new Array<undefined>(assets).fill(undefined);
  const oracle = () => new ScenarioOracle(returns, length, measure(), columns);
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
  private readonly losses: Float64Array;
  private readonly shares: Float64Array;
  /** The last slope, and the shares that it was made from: nearby points differ in few of them. */
  private readonly slope: Float64Array;
  private readonly counted: Float64Array;
  private readonly held: Combination;

  constructor(
    private readonly returns: Vector,
    length: number,
    private readonly measure: LossMeasure,
    /** Each asset's returns side by side, copied when it is first held. */
    private readonly columns: (Float64Array | undefined)[],
  ) {
    this.losses = zeros(length);
    this.shares = zeros(length);
    this.counted = zeros(length);
    this.slope = zeros(returns.length / length);
    this.held = new Combination(this.slope.length);
  }

  evaluate(x: Vector, slope?: Float64Array): number {
    this.computeLosses(x);
    const value = this.measure.weigh(this.losses, this.shares);
    if (slope) {
      this.updateSlope();
      slope.set(this.slope);
    }
    return value;
  }

  addCurvature(asset: number, factor: number, column: Float64Array): void {
    const change = this.losses;
    change.set(this.column(asset));
    this.measure.applyHessian?.(change);
    rescale(change, factor);
    addRows(column, change, this.returns);
  }

  kinks(): Oracle | undefined {
    const kinks = this.measure.kinks?.();
    return kinks && new ScenarioOracle(this.returns, this.losses.length, kinks, this.columns);
  }

  private column(asset: number): Float64Array {
    const known = this.columns[asset];
    if (known) return known;
    const column = zeros(this.losses.length);
    const n = this.slope.length;
    for (let t = 0; t < column.length; t++) column[t] = this.returns[t * n + asset];
    return (this.columns[asset] = column);
  }

  private computeLosses(x: Vector): void {
    this.losses.fill(0);
    for (let j = 0; j < x.length; j++) if (x[j] !== 0) this.held.include(-x[j], this.column(j));
    this.held.addTo(this.losses);
  }

  private updateSlope(): void {
    const { shares, counted } = this;
    for (let t = 0; t < shares.length; t++) counted[t] -= shares[t];
    addRows(this.slope, counted, this.returns);
    counted.set(shares);
  }
}
