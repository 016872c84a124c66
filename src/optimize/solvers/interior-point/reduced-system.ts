import { addScaled, choleskyInPlace, inner, rescale, solveCholesky, zeros, type Vector } from '../../../math/index.js';
import type { DenseSystem } from './dense-system.js';

/**
 * The Newton system in the columns and the rows' multipliers: [D⁻¹ + K, Aᵀ; A, −C](p, q) = (r, s), where D is diagonal
 * and K sees only the weights. An asset's columns are folded into one, and the rows into K, which leaves a dense system.
 */
export class ReducedSystem {
  /** For each asset, the sum of D over its columns, and its root. */
  private readonly totals: Float64Array;
  private readonly scales: Float64Array;
  private ease: Vector = zeros(0);
  /** Each row's mean over an asset's columns, weighted by D, and what is left of it in each column. */
  private means: Vector[] = [];
  private rests: Vector[] = [];
  /** The Cholesky factor of C, plus what those rests add to it. */
  private give: Vector = zeros(0);

  constructor(
    private readonly assetOf: readonly number[],
    assets: number,
    private readonly dense: DenseSystem,
  ) {
    this.totals = zeros(assets);
    this.scales = zeros(assets);
  }

  /** `ease` is D, and `give` is C, which it overwrites. */
  factor(ease: Vector, rows: readonly Vector[], give: Float64Array): void {
    const { totals, scales } = this;
    const m = rows.length;
    this.ease = ease;
    totals.fill(0);
    this.assetOf.forEach((j, column) => (totals[j] += ease[column]));
    totals.forEach((total, j) => (scales[j] = Math.sqrt(total)));
    const parts = rows.map((row) => this.fold(row));
    this.means = parts.map(({ mean }) => mean);
    this.rests = parts.map(({ rest }) => rest);
    this.rests.forEach((rest, i) => {
      const eased = rest.map((entry, column) => entry * ease[column]);
      for (let l = 0; l <= i; l++) give[i * m + l] += inner(eased, this.rests[l]);
    });
    this.give = choleskyInPlace(give, 1e-15);
    const whitened: Float64Array[] = [];
    this.means.forEach((mean, i) => {
      const row = mean.slice();
      whitened.forEach((earlier, l) => addScaled(row, -give[i * m + l], earlier));
      rescale(row, give[i * m + i] && 1 / give[i * m + i]);
      whitened.push(row);
    });
    this.dense.factor(scales, whitened);
  }

  /** (p, q), for (r, s). */
  solve(sides: Vector): Float64Array {
    const [byColumn, byRow] = [sides.subarray(0, this.ease.length), sides.subarray(this.ease.length)];
    const { ease, means, rests, scales, totals, assetOf } = this;
    const { mean: right, rest } = this.fold(byColumn);
    const eased = rest.map((entry, column) => entry * ease[column]);
    const wanted = byRow.map((entry, i) => entry - inner(rests[i], eased));
    solveCholesky(this.give, wanted).forEach((pull, i) => addScaled(right, pull, means[i]));
    const x = this.dense.solve(right.map((entry, j) => entry * scales[j])).map((entry, j) => entry * scales[j]);
    const multipliers = solveCholesky(
      this.give,
      wanted.map((entry, i) => inner(means[i], x) - entry),
    );
    const step = zeros(sides.length);
    step.set(multipliers, ease.length);
    multipliers.forEach((multiplier, i) => addScaled(rest, -multiplier, rests[i]));
    for (let column = 0; column < rest.length; column++) {
      const isHeld = column < assetOf.length && ease[column] > 0;
      step[column] = ease[column] * (rest[column] + (isHeld ? x[assetOf[column]] / totals[assetOf[column]] : 0));
    }
    return step;
  }

  private fold(byColumn: Vector): { mean: Float64Array; rest: Float64Array } {
    const { assetOf, ease, totals } = this;
    const [mean, rest] = [zeros(totals.length), byColumn.slice()];
    for (let c = 0; c < assetOf.length; c++)
      if (ease[c] > 0) mean[assetOf[c]] += (ease[c] / totals[assetOf[c]]) * rest[c];
    for (let c = 0; c < assetOf.length; c++) rest[c] -= mean[assetOf[c]];
    return { mean, rest };
  }
}
