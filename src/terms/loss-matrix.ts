import { addRows, Combination, rescale, zeros, type Vector } from '../math/index.js';

/** The map from weights to losses, L = −Rx. */
export class LossMatrix {
  readonly assets: number;
  private readonly columns: (Float64Array | undefined)[];
  private readonly held: Combination;

  /** The returns are row by row. */
  constructor(
    readonly returns: Vector,
    readonly length: number,
  ) {
    this.assets = returns.length / length;
    this.columns = new Array<undefined>(this.assets).fill(undefined);
    this.held = new Combination(this.assets);
  }

  /** One asset's returns side by side, copied when they are first needed. */
  column(asset: number): Vector {
    const known = this.columns[asset];
    if (known) return known;
    const { returns, assets, length } = this;
    const column = zeros(length);
    for (let t = 0; t < length; t++) column[t] = returns[t * assets + asset];
    return (this.columns[asset] = column);
  }

  /** Writes −Rx. */
  lossesOf(x: Vector, losses: Float64Array): void {
    for (let j = 0; j < x.length; j++) if (x[j] !== 0) this.held.include(-x[j], this.column(j));
    this.held.addTo(losses.fill(0));
  }

  /** Writes −Rᵀq, the slope in the weights of Σ qₜLₜ. */
  slopeOf(shares: Vector, slope: Float64Array): void {
    addRows(slope.fill(0), shares, this.returns);
    rescale(slope, -1);
  }
}
