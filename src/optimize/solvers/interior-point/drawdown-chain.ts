import { addScaled, choleskyInPlace, inner, solveCholesky, zeros, type Vector } from '../../../math/index.js';
import type { LossBlock, ShapeBlock } from './block.js';
import { Pairs } from './pairs.js';

/**
 * Drawdowns as variables: a depth yₜ ≥ 0, with room aₜ = yₜ − yₜ₋₁ − Lₜ ≥ 0 whose multiplier is the loss's share. Their
 * system is tridiagonal, apart from the levels of their measure.
 */
export class DrawdownChain implements LossBlock {
  readonly pairs: Pairs[];
  readonly shares: Vector;
  readonly sharesStep: Float64Array;
  private readonly depth: Pairs;
  private readonly room: Pairs;
  /** The stiffness between a depth and the one before it, and the pivots of the tridiagonal factor. */
  private readonly links: Float64Array;
  private readonly pivots: Float64Array;
  /** How the depths follow each level, and the Cholesky factor of the levels' stiffness. */
  private following: Vector[] = [];
  private levelFactor: Vector = zeros(0);
  private readonly lack: Float64Array;
  private readonly scratch: Float64Array;

  constructor(private readonly measure: ShapeBlock) {
    const { length } = measure.shares;
    this.depth = new Pairs(length);
    this.room = new Pairs(length);
    this.pairs = [this.depth, this.room, ...measure.pairs];
    this.shares = this.room.dual;
    this.sharesStep = this.room.dualStep;
    this.links = zeros(length + 1);
    this.pivots = zeros(length);
    this.lack = zeros(length);
    this.scratch = zeros(length);
  }

  begin(factor: number, mu: number): void {
    const share = (factor * 5) / this.shares.length;
    for (const { slack, dual } of [this.depth, this.room]) {
      dual.fill(share);
      slack.fill(mu / share);
    }
    this.measure.begin(factor, mu);
  }

  prepare(losses: Vector, factor: number): number {
    const { depth, room, links, pivots, lack, scratch } = this;
    const value = this.measure.prepare(depth.slack, factor);
    const { stiffness, levels } = this.measure;
    for (let t = 0; t < losses.length; t++) {
      links[t] = room.dual[t] / room.slack[t];
      scratch[t] = depth.dual[t] / depth.slack[t];
      lack[t] = room.slack[t] + losses[t] - rise(depth.slack, t);
    }
    // Stiffnesses in series, which needs no subtraction.
    for (let t = 0, held = Infinity; t < losses.length; t++) {
      held = scratch[t] + stiffness[t] + 1 / (1 / links[t] + 1 / held);
      pivots[t] = held + links[t + 1];
    }
    this.following = levels.map(({ pattern }) => this.solveTridiagonal(pattern.map((part, t) => part * stiffness[t])));
    const square = levels.flatMap((level, k) =>
      this.following.map((depths, l) => {
        let total = k === l ? level.stiffness : 0;
        for (let t = 0; t < losses.length; t++)
          total += scratch[t] * depths[t] * level.pattern[t] + links[t] * rise(depths, t) * rise(level.pattern, t);
        return total;
      }),
    );
    this.levelFactor = choleskyInPlace(Float64Array.from(square), 0);
    return value;
  }

  stiffen(change: Float64Array): void {
    const { links, scratch } = this;
    const last = change.length - 1;
    for (let t = 0; t <= last; t++) change[t] *= links[t];
    for (let t = 0; t <= last; t++) scratch[t] = change[t] - (t < last ? change[t + 1] : 0);
    this.solve(scratch);
    for (let t = 0; t <= last; t++) change[t] -= links[t] * rise(scratch, t);
  }

  step(losses: Vector, factor: number): number {
    const { depth, room, links, lack, measure, sharesStep: shares } = this;
    const depths = depth.slackStep;
    measure.step(depths.fill(0), factor);
    for (let t = losses.length - 1, later = 0; t >= 0; t--) {
      shares[t] = room.aim[t] / room.slack[t] + links[t] * (losses[t] + lack[t]);
      const share = room.dual[t] + shares[t];
      depths[t] =
        share - later + depth.dual[t] + depth.aim[t] / depth.slack[t] - measure.shares[t] - measure.sharesStep[t];
      later = share;
    }
    this.solve(depths);
    for (let t = 0; t < losses.length; t++) {
      shares[t] -= links[t] * rise(depths, t);
      room.slackStep[t] = rise(depths, t) - losses[t] - lack[t];
      depth.dualStep[t] = (depth.aim[t] - depth.dual[t] * depths[t]) / depth.slack[t];
    }
    return measure.step(depths, factor);
  }

  advance(length: number): void {
    this.measure.advance(length);
  }

  private solve(depths: Float64Array): void {
    const levels = solveCholesky(
      this.levelFactor,
      this.following.map((one) => inner(one, depths)),
    );
    this.solveTridiagonal(depths);
    this.following.forEach((one, k) => addScaled(depths, levels[k], one));
  }

  private solveTridiagonal(x: Float64Array): Float64Array {
    const { links, pivots } = this;
    for (let t = 0, before = 0; t < x.length; t++) before = x[t] = (x[t] + links[t] * before) / pivots[t];
    for (let t = x.length - 2; t >= 0; t--) x[t] += (links[t + 1] / pivots[t]) * x[t + 1];
    return x;
  }
}

const rise = (values: Vector, t: number): number => values[t] - (t > 0 ? values[t - 1] : 0);
