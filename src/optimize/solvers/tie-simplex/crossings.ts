import { integers, zeros, type Vector } from '../../../math/index.js';

/** Two losses that close more slowly than this share of the quickest are parallel. */
const PARALLEL = 1e-11;

/** When each border between bands is next crossed, as the losses move at their rates. Both are given by rank. */
export class Crossings {
  readonly borders: number;
  /** The two ranks that cross each border. */
  readonly pairs: Int32Array;
  /** A tournament: leaf `leaves + b` is border b's time, and each node is the earlier of its two. */
  private readonly times: Float64Array;
  private readonly leaves: number;
  private slowest = NaN;

  constructor(
    private readonly starts: Int32Array,
    private readonly losses: Vector,
    private readonly rates: Vector,
  ) {
    this.borders = starts.length - 2;
    this.leaves = 1 << (32 - Math.clz32(Math.max(1, this.borders) - 1));
    this.times = zeros(2 * this.leaves).fill(Infinity);
    this.pairs = integers(2 * this.borders);
  }

  get firstTime(): number {
    return this.times[1];
  }

  firstBorder(): number {
    const { times, leaves } = this;
    let node = 1;
    while (node < leaves) node = 2 * node + Number(times[2 * node] !== times[1]);
    return node - leaves;
  }

  findAll(quickest: number): void {
    this.slowest = PARALLEL * quickest;
    this.find(0, this.borders - 1);
  }

  /** After a crossing of this border. */
  findAround(border: number): void {
    this.find(Math.max(0, border - 1), Math.min(this.borders - 1, border + 1));
  }

  private find(first: number, last: number): void {
    const { times, leaves, losses, rates, pairs, slowest } = this;
    const areSingle = this.borders === losses.length - 1;
    for (let border = first; border <= last; border++) {
      if (!areSingle) times[leaves + border] = this.firstAcross(border);
      else {
        const closing = rates[border + 1] - rates[border];
        times[leaves + border] = closing > slowest ? (losses[border] - losses[border + 1]) / closing : Infinity;
        pairs[2 * border] = border;
        pairs[2 * border + 1] = border + 1;
      }
    }
    for (let from = (leaves + first) >> 1, to = (leaves + last) >> 1; from > 0; from >>= 1, to >>= 1)
      for (let node = from; node <= to; node++)
        times[node] = times[2 * node + Number(times[2 * node + 1] < times[2 * node])];
  }

  private firstAcross(border: number): number {
    const { starts, losses, rates, slowest, pairs } = this;
    const middle = starts[border + 1];
    const isUpperSingle = starts[border] === middle - 1;
    const single = isUpperSingle ? middle - 1 : middle;
    const side = isUpperSingle ? 1 : -1;
    const loss = losses[single];
    const rate = rates[single];
    let time = Number.MAX_VALUE;
    let other = -1;
    const end = isUpperSingle ? starts[border + 2] : middle;
    for (let rank = isUpperSingle ? middle : starts[border]; rank < end; rank++) {
      const closing = side * (rates[rank] - rate);
      const gap = side * (loss - losses[rank]);
      if (!(gap < time * closing && closing > slowest)) continue;
      time = gap / closing;
      other = rank;
    }
    pairs[2 * border] = isUpperSingle ? single : other;
    pairs[2 * border + 1] = isUpperSingle ? other : single;
    return other < 0 ? Infinity : time;
  }
}
