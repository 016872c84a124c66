import { mean } from '../math/index.js';

/** The share of the draws, the largest, that are replaced by a smooth tail. */
const TAIL_SHARE = 0.02;

/**
 * The bootstrap's distribution of a statistic that is large under the alternative. Counting draws gives no p-value
 * below 1 / (draws + 1), which an adjustment for a thousand strategies would turn into 0.5. So the tail is an
 * exponential fitted to the largest draws. It falls more slowly than a normal one.
 */
export class NullDistribution {
  readonly #ascending: Float64Array;
  readonly #tailStart: number;
  readonly #tailProbability: number;
  readonly #meanExcess: number;

  constructor(draws: Float64Array) {
    this.#ascending = draws.toSorted();
    const inTail = Math.ceil(TAIL_SHARE * draws.length);
    this.#tailStart = this.#ascending[draws.length - inTail - 1];
    this.#tailProbability = (inTail + 1) / (draws.length + 1);
    this.#meanExcess = mean(this.#ascending.subarray(-inTail)) - this.#tailStart;
  }

  /** Never 0: no amount of data gives certainty. */
  pValue(observed: number): number {
    const draws = this.#ascending.length;
    if (observed > this.#tailStart) {
      // Unbounded draws leave nothing to fit, and the tail then keeps the probability of its start.
      const decay = Number.isFinite(this.#meanExcess) ? Math.exp((this.#tailStart - observed) / this.#meanExcess) : 1;
      return Math.max(Number.EPSILON, this.#tailProbability * decay);
    }
    const smaller = this.#ascending.findIndex((draw) => draw >= observed);
    return (draws - smaller + 1) / (draws + 1);
  }

  /** The value above which `pValue` is at most `level`. */
  criticalValue(level: number): number {
    if (level < this.#tailProbability)
      return this.#tailStart + this.#meanExcess * Math.log(this.#tailProbability / level);
    const draws = this.#ascending.length;
    return this.#ascending[draws - Math.floor(level * (draws + 1) + 1e-9)];
  }
}
