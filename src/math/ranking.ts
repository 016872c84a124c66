import { integers, zeros, type Vector } from './vector.js';

/** Insertion sort may move each entry about this far before quicksort takes over. */
const PATIENCE = 6;
const SHORT_RANGE = 12;

/** Keeps scenarios in order of loss, worst first. The order of one call is the first guess of the next. */
export class Ranking {
  /** The scenario at each rank. */
  readonly order: Int32Array;
  /** The loss at each rank. */
  readonly sorted: Float64Array;
  private readonly mostlyFlat: boolean;

  /** Given the weight of each rank, it leaves ranks of equal weight in any order, which makes CVaR a selection. */
  constructor(
    length: number,
    private readonly weights?: Vector,
  ) {
    this.sorted = zeros(length);
    this.order = integers(length);
    let steps = 0;
    for (let k = 0; k < length; k++) {
      this.order[k] = k;
      if (!weights || weights[k] !== weights[Math.max(0, k - 1)]) steps++;
    }
    this.mostlyFlat = steps * 8 < length;
  }

  rank(losses: Vector): this {
    const { order, sorted } = this;
    const last = order.length - 1;
    for (let k = 0; k <= last; k++) sorted[k] = losses[order[k]];
    if (this.mostlyFlat || !this.insert(0, last, PATIENCE * last)) this.partition(0, last);
    return this;
  }

  /** Insertion sort, which gives up after `moves` moves. */
  private insert(first: number, last: number, moves: number): boolean {
    const { order, sorted } = this;
    for (let k = first + 1; k <= last; k++) {
      const loss = sorted[k];
      if (sorted[k - 1] >= loss) continue;
      const scenario = order[k];
      let place = k;
      for (; place > first && sorted[place - 1] < loss; place--) {
        sorted[place] = sorted[place - 1];
        order[place] = order[place - 1];
      }
      sorted[place] = loss;
      order[place] = scenario;
      if ((moves -= k - place) < 0) return false;
    }
    return true;
  }

  /** Quicksort (Hoare), which passes over ranges of equal weight. */
  private partition(first: number, last: number): void {
    const { order, sorted, weights } = this;
    while (first < last && !(weights && weights[first] === weights[last])) {
      if (last - first < SHORT_RANGE) return void this.insert(first, last, SHORT_RANGE ** 2);
      const pivot = sorted[(first + last) >> 1];
      let left = first;
      let right = last;
      while (left <= right) {
        while (sorted[left] > pivot) left++;
        while (sorted[right] < pivot) right--;
        if (left > right) break;
        const loss = sorted[left];
        const scenario = order[left];
        sorted[left] = sorted[right];
        order[left++] = order[right];
        sorted[right] = loss;
        order[right--] = scenario;
      }
      this.partition(first, right);
      first = left;
    }
  }
}
