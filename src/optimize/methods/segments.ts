import { zeros, type Vector } from '../../math/index.js';
import type { ConvexModel } from '../problem/model.js';

/**
 * The columns of a program. Each weight is split at the kinks of its absolute terms, such as zero and the present
 * holding, so that those terms are linear in each column. A weight is the sum of its columns. The `extra` columns at
 * the end belong to no asset, and run from zero upwards.
 */
export class Segments {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The columns of asset j are first[j] up to first[j + 1]. */
  readonly first: number[] = [];
  readonly asset: number[] = [];
  /** The weight at which each column begins. */
  readonly from: number[] = [];

  constructor(
    private readonly model: ConvexModel,
    extra: number,
  ) {
    const centres = model.objective.absolutes.map(({ piece }) => piece.centre);
    for (const { expression } of model.rules) for (const { piece } of expression.absolutes) centres.push(piece.centre);
    const ends: number[] = [];
    for (let j = 0; j < model.assets; j++) {
      this.first.push(ends.length);
      let from = model.lower[j];
      do {
        let to = model.upper[j];
        for (const centre of centres) if (centre[j] > from && centre[j] < to) to = centre[j];
        this.asset.push(j);
        this.from.push(from);
        ends.push((from = to));
      } while (from < model.upper[j]);
    }
    this.first.push(ends.length);
    this.count = ends.length + extra;
    this.lower = zeros(this.count);
    this.upper = zeros(this.count).fill(Infinity);
    for (let c = 0; c < ends.length; c++) {
      this.lower[c] = this.from[c] - this.offset(c);
      this.upper[c] = ends[c] - this.offset(c);
    }
  }

  /** The columns that make up these weights. */
  split(weights: Vector): Float64Array {
    const z = zeros(this.count);
    for (let c = 0; c < this.asset.length; c++) {
      z[c] = Math.min(this.upper[c], Math.max(this.lower[c], weights[this.asset[c]] - this.offset(c)));
    }
    return z;
  }

  /** Writes the weights that these columns make up. */
  join(z: Vector, weights: Float64Array): void {
    const { first } = this;
    for (let j = 0; j < weights.length; j++) {
      let weight = z[first[j]];
      for (let c = first[j] + 1; c < first[j + 1]; c++) weight += z[c];
      weights[j] = weight;
    }
  }

  /** How many weights are neither at a bound nor zero. */
  countInside(weights: Vector): number {
    const { lower, upper } = this.model;
    let count = 0;
    for (let j = 0; j < weights.length; j++)
      if (weights[j] > lower[j] && weights[j] < upper[j] && weights[j] !== 0) count++;
    return count;
  }

  /** Coefficients on the weights, as coefficients on the columns. */
  spread(byAsset: Vector): Float64Array {
    const { asset } = this;
    const byColumn = zeros(this.count);
    for (let c = 0; c < asset.length; c++) byColumn[c] = byAsset[asset[c]];
    return byColumn;
  }

  /** An asset's first column is the weight itself; the others count from where they begin. */
  private offset(column: number): number {
    return this.first[this.asset[column]] === column ? 0 : this.from[column];
  }
}
