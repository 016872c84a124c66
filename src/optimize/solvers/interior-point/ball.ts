import { choleskyInPlace, inner, solveCholesky, sum, zeros, type Vector } from '../../../math/index.js';
import type { LossShape } from '../../../terms/index.js';
import type { Level, ShapeBlock } from './block.js';
import { Pairs } from './pairs.js';

type ConicShape = Extract<LossShape, { kind: 'norm' | 'entropic' }>;

export const isConic = (shape: LossShape): shape is ConicShape => shape.kind === 'norm' || shape.kind === 'entropic';

/** φ(q) for a row of probability p, and its first two derivatives. */
type Divergence = (q: number, p: number) => readonly [number, number, number];

const entropic: Divergence = (q, p) => [q * Math.log(q / p) - q + p, Math.log(q / p), 1 / q];
const squared: Divergence = (q, p) => [(q * q) / (2 * p), q / p, 1 / p];

/** A row with no weight still needs a multiplier above zero. */
const LEAST_PROBABILITY = 1e-30;

/**
 * A conic shape: the largest Σ qₜyₜ over q ≥ 0 with Σ φ(qₜ) ≤ radius, and for EVaR with Σ qₜ = 1. With a price z on the
 * radius and a level ζ for the sum, the optimum has yₜ + sₜ = ζ + z·φ′(qₜ), where sₜ is the room paired with qₜ.
 */
export class Ball implements ShapeBlock {
  readonly pairs: Pairs[];
  readonly shares: Vector;
  readonly sharesStep: Float64Array;
  readonly stiffness: Float64Array;
  levels: Level[] = [];
  private readonly room: Pairs;
  /** z, and the part of the radius that is not used. */
  private readonly price = new Pairs(1);
  private readonly probabilities: Vector;
  private readonly divergence: Divergence;
  private readonly radius: number;
  private readonly shift: number;
  private readonly sumLevel: Level[];
  private level = 0;
  private levelStep = 0;
  private factor = 0;
  private factorStep = 0;
  /** φ′, z·φ″ over the factor, and what each row's equation lacks. */
  private readonly slopes: Float64Array;
  private readonly bends: Float64Array;
  private readonly lack: Float64Array;
  private radiusLack = 0;
  /** The value's derivative by z. */
  private byPrice = 0;
  private levelFactor: Vector = zeros(0);

  /** The values are in units of `size`. */
  constructor(shape: ConicShape, size: number) {
    const { length } = shape.weights;
    this.probabilities = shape.weights.map((p) => Math.max(p, LEAST_PROBABILITY));
    [this.divergence, this.radius, this.shift] =
      shape.kind === 'norm' ? [squared, 1 / 2, shape.shift / size] : [entropic, shape.entropy, 0];
    this.sumLevel = shape.kind === 'norm' ? [] : [{ pattern: zeros(length).fill(1), stiffness: 0 }];
    this.room = new Pairs(length);
    this.pairs = [this.room, this.price];
    [this.shares, this.sharesStep] = [this.room.dual, this.room.dualStep];
    [this.stiffness, this.slopes, this.bends, this.lack] = [zeros(length), zeros(length), zeros(length), zeros(length)];
  }

  begin(factor: number, mu: number): void {
    const { room, price } = this;
    this.probabilities.forEach((p, t) => (room.slack[t] = mu / (room.dual[t] = factor * p)));
    price.dual[0] = factor * this.radius;
    price.slack[0] = mu / price.dual[0];
  }

  prepare(values: Vector, factor: number): number {
    const { room, price, slopes, bends, lack, stiffness } = this;
    const z = price.slack[0];
    let used = 0;
    this.byPrice = this.radius;
    for (let t = 0; t < values.length; t++) {
      const q = room.dual[t] / factor;
      const [value, slope, curvature] = this.divergence(q, this.probabilities[t]);
      used += value;
      this.byPrice += q * slope - value;
      slopes[t] = slope;
      bends[t] = (z * curvature) / factor;
      stiffness[t] = 1 / (bends[t] + room.slack[t] / room.dual[t]);
      lack[t] = values[t] + this.shift + room.slack[t] - this.level - z * slope;
    }
    this.factor = factor;
    this.radiusLack = factor * (this.radius - used) - price.dual[0];
    const levels = (this.levels = [{ pattern: slopes, stiffness: price.dual[0] / z }, ...this.sumLevel]);
    const square = levels.flatMap((one, k) => {
      const stiffened = one.pattern.map((part, t) => part * stiffness[t]);
      return levels.map(({ pattern }, l) => inner(stiffened, pattern) + (k === l ? one.stiffness : 0));
    });
    this.levelFactor = choleskyInPlace(Float64Array.from(square), 0);
    return this.level + z * this.byPrice;
  }

  stiffen(change: Float64Array): void {
    this.respond(change, [0, 0]);
  }

  step(values: Vector, factorStep: number): number {
    const { room, price, sharesStep, factor, bends } = this;
    for (let t = 0; t < values.length; t++)
      sharesStep[t] =
        values[t] + this.lack[t] + room.aim[t] / room.dual[t] + (bends[t] * room.dual[t] * factorStep) / factor;
    const [priceStep, levelStep = 0] = this.respond(sharesStep, [
      this.radiusLack + factorStep * this.byPrice - price.aim[0] / price.slack[0],
      factor + factorStep - sum(room.dual),
    ]);
    [this.levelStep, this.factorStep] = [levelStep, factorStep];
    price.slackStep[0] = priceStep;
    price.dualStep[0] = (price.aim[0] - price.dual[0] * priceStep) / price.slack[0];
    let value = levelStep + priceStep * this.byPrice;
    for (let t = 0; t < values.length; t++) {
      room.slackStep[t] = (room.aim[t] - room.slack[t] * sharesStep[t]) / room.dual[t];
      value += bends[t] * room.dual[t] * this.stepOfShare(t);
    }
    return value;
  }

  error(): number {
    return this.bends.reduce((total, bend, t) => total + bend * (this.factor * this.stepOfShare(t)) ** 2, 0);
  }

  advance(length: number): void {
    this.level += length * this.levelStep;
  }

  /** The step of qₜ. */
  private stepOfShare(t: number): number {
    return (this.sharesStep[t] - (this.shares[t] * this.factorStep) / this.factor) / this.factor;
  }

  /** Turns a change of the values into that of the shares, with the levels moved to meet their targets. It returns how. */
  private respond(change: Float64Array, targets: readonly number[]): Vector {
    const { stiffness, levels } = this;
    for (let t = 0; t < change.length; t++) change[t] *= stiffness[t];
    const steps = solveCholesky(
      this.levelFactor,
      levels.map(({ pattern }, k) => inner(pattern, change) - targets[k]),
    );
    levels.forEach(({ pattern }, k) => {
      for (let t = 0; t < change.length; t++) change[t] -= steps[k] * stiffness[t] * pattern[t];
    });
    return steps;
  }
}
