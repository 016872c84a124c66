// Combinatorially symmetric cross-validation (Bailey, Borwein, López de Prado and Zhu 2017).
import { dot, NEGLIGIBLE_STDEV, sum } from '../math/index.js';
import { NEGLIGIBLE_SHARPE } from './arithmetic.js';
import type { Overfitting } from './evaluation.js';

/** The paper's 16 slices of time, which give 12,870 ways to choose half. A choice is a mask of 16 bits. */
const SLICES = 16;
const ALL_SLICES = 2 ** SLICES - 1;
const HALF = SLICES / 2;
const HALF_MASKS = 2 ** HALF;
const MAX_RANK_BINS = 10;
const NEGLIGIBLE_VARIANCE = NEGLIGIBLE_STDEV * NEGLIGIBLE_STDEV;

type CrossValidation = Omit<Overfitting, 'family' | 'candidates' | 'best'>;

/** Of two or more series of excess returns. Null if no split tells any of them apart. */
export function crossValidate(excess: readonly Float64Array[], periodsPerYear: number): CrossValidation | null {
  // With the sums over every subset of the early slices and of the late ones, any split takes two look-ups.
  const [early, late] = [subsetSums(excess, 0), subsetSums(excess, HALF)];
  const bestOn = (mask: number, into: Float64Array) => bestSharpe(early[mask % HALF_MASKS], late[mask >> HALF], into);
  const tally = new RankTally(excess.length);
  const one = new Float64Array(excess.length);
  const other = new Float64Array(excess.length);
  // Each half serves once to choose and once to judge, so only the masks without the last slice are visited.
  for (let mask = 0; mask <= ALL_SLICES >> 1; mask++) {
    if (countBits(mask) !== HALF) continue;
    const bestOfOne = bestOn(mask, one);
    const bestOfOther = bestOn(ALL_SLICES ^ mask, other);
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

/** For each mask of eight slices: the count of periods, then each series' sum, then each one's sum of squares. */
function subsetSums(excess: readonly Float64Array[], firstSlice: number): Float64Array[] {
  const width = 1 + 2 * excess.length;
  const table = new Float64Array(HALF_MASKS * width);
  const rows = Array.from({ length: HALF_MASKS }, (_, mask) => table.subarray(mask * width, (mask + 1) * width));
  const edge = (slice: number) => Math.floor((slice * excess[0].length) / SLICES);
  for (let slice = firstSlice, bit = 1; bit < HALF_MASKS; slice++, bit *= 2) {
    const parts = excess.map((returns) => returns.subarray(edge(slice), edge(slice + 1)));
    rows[bit].set([parts[0].length, ...parts.map(sum), ...parts.map((part) => dot(part, part))]);
    for (let rest = 1; rest < bit; rest++) {
      for (let i = 0; i < width; i++) rows[bit + rest][i] = rows[bit][i] + rows[rest][i];
    }
  }
  return rows;
}

/** Writes each Sharpe ratio on two rows of sums together, 0 for constant returns, and returns the place of the best. */
function bestSharpe(a: Float64Array, b: Float64Array, into: Float64Array): number {
  const count = a[0] + b[0];
  let best = 0;
  for (let i = 0, total = 1, square = 1 + into.length; i < into.length; i++, total++, square++) {
    const mean = (a[total] + b[total]) / count;
    const sumOfSquares = a[square] + b[square];
    const variance = (sumOfSquares - count * mean * mean) / (count - 1);
    // The second term is what the subtraction above can leave of nothing.
    const varies = variance > NEGLIGIBLE_VARIANCE + sumOfSquares * Number.EPSILON;
    into[i] = varies ? mean / Math.sqrt(variance) : 0;
    if (into[i] > into[best]) best = i;
  }
  return best;
}

/** How the pick of each split fared on the half that did not choose it. */
class RankTally {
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
    const low = score - NEGLIGIBLE_SHARPE;
    const high = score + NEGLIGIBLE_SHARPE;
    let below = 0;
    let upTo = 0;
    for (let i = 0; i < outOfSample.length; i++) {
      below += Number(outOfSample[i] < low);
      upTo += Number(outOfSample[i] <= high);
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
