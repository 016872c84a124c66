// A node of the search: the portfolios that are left once some assets have been ruled in or out.
import { copyOf, inner, zeros, type Vector } from '../../math/index.js';
import { absoluteWeights, linear, sumOf } from '../../terms/index.js';
import type { ConvexModel } from '../problem/model.js';
import { atMost, type Constraint } from '../problem/problem.js';

const ROUNDING = 1e-9;

export class Choices {
  private constructor(
    private readonly maxAssets: number,
    readonly minPosition: number,
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    /** 1 for an asset that takes one of the `maxAssets` places. */
    private readonly placed: Float64Array,
  ) {}

  /** Nothing is chosen yet. A bound inside the range that `minPosition` bars moves to the edge of it. */
  static open({ lower, upper, budget }: ConvexModel, maxAssets = Infinity, minPosition = 0): Choices {
    const raised = (bound: number) => (bound > 0 ? Math.max(bound, minPosition) : bound > -minPosition ? 0 : bound);
    const placed = lower.map((least, j) => Number(least > 0 || upper[j] < 0));
    const lowered = upper.map((most) => 0 - raised(-most));
    // Without shorts, the budget has room for only so many positions of the least size.
    const room =
      minPosition > 0 && lower.every((least) => least >= 0)
        ? Math.floor(budget.max / minPosition + ROUNDING)
        : Infinity;
    return new Choices(Math.min(maxAssets, room), minPosition, lower.map(raised), lowered, placed).closedIfFull();
  }

  get placesLeft(): number {
    return this.maxAssets - inner(this.placed, this.placed);
  }

  /** Whether an asset may yet be held, and need not be. */
  isOpen(asset: number): boolean {
    return this.placed[asset] === 0 && this.lower[asset] < this.upper[asset];
  }

  /** The open assets that x holds, largest first. */
  heldIn(x: Vector): number[] {
    const held: number[] = [];
    for (let j = 0; j < x.length; j++) if (x[j] !== 0 && this.isOpen(j)) held.push(j);
    return held.sort((a, b) => Math.abs(x[b]) - Math.abs(x[a]));
  }

  /** The open assets that x holds too little of, smallest first. */
  tooSmallIn(x: Vector): number[] {
    return this.minPosition > 0
      ? this.heldIn(x)
          .filter((j) => Math.abs(x[j]) < this.minPosition)
          .reverse()
      : [];
  }

  /** The asset to decide on next. Undefined where x meets both limits. */
  undecidedIn(x: Vector): number | undefined {
    const held = this.heldIn(x);
    if (held.length > this.placesLeft) return held[0];
    const doubt = (j: number) => Math.abs(Math.abs(x[j]) - this.minPosition / 2);
    return this.tooSmallIn(x).sort((a, b) => doubt(a) - doubt(b))[0];
  }

  /** Nodes that leave out none of this one's portfolios: the asset is held, long or short, or it is not. */
  split(asset: number): Choices[] {
    const sides = this.minPosition > 0 ? [1, -1] : [0];
    const possible = sides.filter((side) => side === 0 || (side > 0 ? this.upper[asset] > 0 : this.lower[asset] < 0));
    return [...possible.map((side) => this.holding(asset, side)), this.without([asset])];
  }

  /** `side` is 1 for long, −1 for short, and 0 for either. */
  holding(asset: number, side: number): Choices {
    const next = this.copy();
    next.placed[asset] = 1;
    if (side > 0 && this.minPosition > 0) next.lower[asset] = this.minPosition;
    if (side < 0 && this.minPosition > 0) next.upper[asset] = -this.minPosition;
    return next.closedIfFull();
  }

  without(assets: Iterable<number>): Choices {
    const next = this.copy();
    for (const j of assets) if (this.isOpen(j)) next.lower[j] = next.upper[j] = 0;
    return next;
  }

  /** Whether x lies in this node's convex relaxation. */
  admits(x: Vector): boolean {
    let places = 0;
    for (let j = 0; j < x.length; j++) {
      if (x[j] < this.lower[j] || x[j] > this.upper[j]) return false;
      if (x[j] !== 0 && this.isOpen(j)) places += x[j] / (x[j] > 0 ? this.upper[j] : this.lower[j]);
    }
    return places <= this.placesLeft + ROUNDING;
  }

  /** An open asset takes the share of a place that its weight has of its bound. Undefined where that cannot bind. */
  placesRule(mostInvested: number): Constraint | undefined {
    const { lower, upper, placesLeft } = this;
    let [open, leastCap, hasShorts] = [0, Infinity, false];
    for (let j = 0; j < lower.length; j++) {
      hasShorts ||= lower[j] < 0;
      if (!this.isOpen(j)) continue;
      open++;
      leastCap = Math.min(leastCap, upper[j]);
    }
    if (open <= placesLeft || (!hasShorts && placesLeft * leastCap >= mostInvested)) return undefined;
    const [bySize, bySign] = [zeros(lower.length), zeros(lower.length)];
    for (let j = 0; j < lower.length; j++) {
      if (!this.isOpen(j)) continue;
      const [long, short] = [1 / (upper[j] || lower[j]), 1 / (lower[j] || upper[j])];
      [bySize[j], bySign[j]] = [(long - short) / 2, (long + short) / 2];
    }
    const places = hasShorts ? sumOf(linear(bySign), absoluteWeights(bySize)) : linear(bySign);
    return atMost(places, placesLeft, 'maxAssets');
  }

  private closedIfFull(): Choices {
    return this.placesLeft > 0 ? this : this.without(this.lower.keys());
  }

  private copy(): Choices {
    return new Choices(this.maxAssets, this.minPosition, copyOf(this.lower), copyOf(this.upper), copyOf(this.placed));
  }
}
