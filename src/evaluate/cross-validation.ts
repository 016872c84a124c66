// Combinatorially symmetric cross-validation (Bailey, Borwein, López de Prado and Zhu 2017).
import { NEGLIGIBLE_STDEV } from '../math/index.js';
import { NEGLIGIBLE_SHARPE } from './arithmetic.js';
import type { Overfitting } from './evaluation.js';

/** The paper's 16 slices of time, which give 12,870 ways to choose half. A choice is a mask of 16 bits. */
const SLICES = 16;
const ALL_SLICES = 2 ** SLICES - 1;
const HALF = SLICES / 2;
const HALF_MASKS = 2 ** HALF;
const MAX_RANK_BINS = 10;

export type CrossValidation = Omit<Overfitting, 'family' | 'candidates' | 'best'>;

/** Of two or more series of excess returns. Null if no split tells any of them apart. */
export function crossValidate(excess: readonly Float64Array[], periodsPerYear: number): CrossValidation | null {
  const sums = new SliceSums(excess);
  const tally = new Tally(excess.length);
  const one = new Float64Array(excess.length);
  const other = new Float64Array(excess.length);
  // Each half serves once to choose and once to judge, so only the masks without the last slice are visited.
  for (let mask = 0; mask <= ALL_SLICES >> 1; mask++) {
    if (countBits(mask) !== HALF) continue;
    const bestOfOne = sums.sharpes(mask, one);
    const bestOfOther = sums.sharpes(ALL_SLICES ^ mask, other);
    tally.add(one[bestOfOne], other, bestOfOne);
    tally.add(other[bestOfOther], one, bestOfOther);
  }
  return tally.summary(periodsPerYear);
}

function countBits(mask: number): number {
  let bits = 0;
  for (; mask > 0; mask &= mask - 1) bits++;
  return bits;
}

/** Sums over every subset of the first eight slices and of the last eight, so that any split takes two look-ups. */
class SliceSums {
  readonly #candidates: number;
  /** A row for each subset of the early slices, then one for each subset of the late ones. */
  readonly #counts = new Int32Array(2 * HALF_MASKS);
  /** rows × candidates. */
  readonly #totals: Float64Array;
  readonly #squares: Float64Array;

  constructor(excess: readonly Float64Array[]) {
    this.#candidates = excess.length;
    this.#totals = new Float64Array(2 * HALF_MASKS * excess.length);
    this.#squares = new Float64Array(2 * HALF_MASKS * excess.length);
    const edge = (slice: number) => Math.floor((slice * excess[0].length) / SLICES);
    for (let slice = 0; slice < SLICES; slice++) {
      const firstRow = slice < HALF ? 0 : HALF_MASKS;
      const bit = 1 << (slice % HALF);
      this.#fillRow(firstRow + bit, excess, edge(slice), edge(slice + 1));
      for (let rest = 1; rest < bit; rest++) this.#addRows(firstRow + bit + rest, firstRow + bit, firstRow + rest);
    }
  }

  /** Writes each Sharpe ratio on the slices of `mask`, 0 for constant returns, and returns the place of the best. */
  sharpes(mask: number, into: Float64Array): number {
    const [totals, squares, candidates] = [this.#totals, this.#squares, this.#candidates];
    const early = mask % HALF_MASKS;
    const late = HALF_MASKS + (mask >> HALF);
    const count = this.#counts[early] + this.#counts[late];
    let best = 0;
    for (let i = 0, a = early * candidates, b = late * candidates; i < candidates; i++, a++, b++) {
      const mean = (totals[a] + totals[b]) / count;
      const sumOfSquares = squares[a] + squares[b];
      const variance = (sumOfSquares - count * mean * mean) / (count - 1);
      // The second term is what the subtraction above can leave of nothing.
      const varies = variance > NEGLIGIBLE_STDEV * NEGLIGIBLE_STDEV + sumOfSquares * Number.EPSILON;
      into[i] = varies ? mean / Math.sqrt(variance) : 0;
      if (into[i] > into[best]) best = i;
    }
    return best;
  }

  #fillRow(row: number, excess: readonly Float64Array[], start: number, end: number): void {
    this.#counts[row] = end - start;
    excess.forEach((returns, i) => {
      let total = 0;
      let squares = 0;
      for (let t = start; t < end; t++) {
        total += returns[t];
        squares += returns[t] * returns[t];
      }
      this.#totals[row * excess.length + i] = total;
      this.#squares[row * excess.length + i] = squares;
    });
  }

  #addRows(row: number, first: number, second: number): void {
    const width = this.#candidates;
    this.#counts[row] = this.#counts[first] + this.#counts[second];
    for (let i = 0; i < width; i++) {
      this.#totals[row * width + i] = this.#totals[first * width + i] + this.#totals[second * width + i];
      this.#squares[row * width + i] = this.#squares[first * width + i] + this.#squares[second * width + i];
    }
  }
}

/** How the pick of each split fared on the half that did not choose it. */
class Tally {
  /** By rank, worst first. Each split adds 1, shared among the ranks with which the pick ties. */
  readonly #ranks: Float64Array;
  #splits = 0;
  #losses = 0;
  #inSample = 0;
  #outOfSample = 0;
  #anyDifference = false;

  constructor(candidates: number) {
    this.#ranks = new Float64Array(candidates);
  }

  add(inSample: number, outOfSample: Float64Array, pick: number): void {
    const score = outOfSample[pick];
    let below = 0;
    let upTo = 0;
    for (let i = 0; i < outOfSample.length; i++) {
      below += Number(outOfSample[i] < score - NEGLIGIBLE_SHARPE);
      upTo += Number(outOfSample[i] <= score + NEGLIGIBLE_SHARPE);
    }
    for (let rank = below; rank < upTo; rank++) this.#ranks[rank] += 1 / (upTo - below);
    this.#anyDifference ||= upTo - below < outOfSample.length;
    this.#splits++;
    this.#losses += score < 0 ? 1 : 0;
    this.#inSample += inSample;
    this.#outOfSample += score;
  }

  summary(periodsPerYear: number): CrossValidation | null {
    if (!this.#anyDifference) return null;
    const splits = this.#splits;
    return {
      splits,
      probability: this.#shares(2)[0],
      probabilityOfLoss: this.#losses / splits,
      inSampleSharpe: (this.#inSample / splits) * Math.sqrt(periodsPerYear),
      outOfSampleSharpe: (this.#outOfSample / splits) * Math.sqrt(periodsPerYear),
      rankShares: this.#shares(Math.min(MAX_RANK_BINS, this.#ranks.length)),
    };
  }

  /** A rank that straddles two bins, such as the middle one of three, is shared, so that luck fills all alike. */
  #shares(bins: number): number[] {
    const width = this.#ranks.length / bins;
    return Array.from({ length: bins }, (_, bin) => {
      const overlap = (rank: number) =>
        Math.max(0, Math.min(rank + 1, (bin + 1) * width) - Math.max(rank, bin * width));
      return Math.min(1, this.#ranks.reduce((total, count, rank) => total + count * overlap(rank), 0) / this.#splits);
    });
  }
}
