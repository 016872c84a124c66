import type { History } from '../data/index.js';
import { tailLosses, type Vector } from '../math/index.js';
import type { Expectation } from './rebalances.js';

/** Sums up what weights would have earned in past periods, in arrays that serve a whole walk. */
export class Expectations {
  /** The columns and weights of what is held, besides cash. */
  readonly #columns: Int32Array;
  readonly #weights: Float64Array;
  #held = 0;
  /** What the budget's remainder earns, and what the cash asset does. */
  #ofRest = 0;
  #ofCash = 0;
  /** By the market's row. Those from `#first` up to but without `#end` are what these holdings earned. */
  readonly #returns: Float64Array;
  #first = 0;
  #end = 0;

  constructor(private readonly history: History) {
    const { assets, dates } = history.market;
    this.#columns = new Int32Array(assets.length);
    this.#weights = new Float64Array(assets.length);
    this.#returns = new Float64Array(dates.length);
  }

  /** Over the market's periods from `firstRow` to `lastRow`. Cash earns the latest rate. */
  of(weights: Vector, firstRow: number, lastRow: number): Expectation | null {
    if (firstRow > lastRow) return null;
    const end = lastRow + 1;
    // Fixed weights, such as 1/n, have earned the same as before in all but the newest rows.
    const isKnown = this.#hold(weights, lastRow) && firstRow >= this.#first && firstRow <= this.#end;
    this.#earn(isKnown ? this.#end : firstRow, end);
    this.#first = firstRow;
    this.#end = end;

    const returns = this.#returns.subarray(firstRow, end);
    let total = 0;
    for (let t = 0; t < returns.length; t++) total += returns[t];
    const mean = total / returns.length;
    let squares = 0;
    for (let t = 0; t < returns.length; t++) squares += (returns[t] - mean) * (returns[t] - mean);
    const { valueAtRisk, cvar } = tailLosses(returns, 0.95);
    return { mean, stdev: Math.sqrt(squares / (returns.length - 1)), var95: valueAtRisk, cvar95: cvar };
  }

  /** True if they are the same holdings as before. */
  #hold(weights: Vector, row: number): boolean {
    const { riskFree, cashColumn = -1 } = this.history;
    let isSame = true;
    let held = 0;
    let total = 0;
    for (let j = 0; j < weights.length; j++) {
      total += weights[j];
      if (weights[j] === 0 || j === cashColumn) continue;
      isSame &&= this.#columns[held] === j && this.#weights[held] === weights[j];
      this.#columns[held] = j;
      this.#weights[held++] = weights[j];
    }
    const ofRest = (1 - total) * riskFree.known[row];
    const ofCash = cashColumn < 0 ? 0 : weights[cashColumn] * riskFree.known[row];
    isSame &&= held === this.#held && Object.is(ofRest, this.#ofRest) && Object.is(ofCash, this.#ofCash);
    this.#held = held;
    this.#ofRest = ofRest;
    this.#ofCash = ofCash;
    return isSame;
  }

  /** Four rows to a pass, since one sum must wait for each of its additions. */
  #earn(first: number, end: number): void {
    const table = this.history.market.returns;
    const columns = this.#columns;
    const weights = this.#weights;
    const returns = this.#returns;
    const held = this.#held;
    const n = columns.length;
    let row = first;
    for (; row + 3 < end; row += 4) {
      let a = this.#ofRest;
      let b = a;
      let c = a;
      let d = a;
      for (let k = 0; k < held; k++) {
        const at = row * n + columns[k];
        const weight = weights[k];
        a += weight * table[at];
        b += weight * table[at + n];
        c += weight * table[at + 2 * n];
        d += weight * table[at + 3 * n];
      }
      returns[row] = a + this.#ofCash;
      returns[row + 1] = b + this.#ofCash;
      returns[row + 2] = c + this.#ofCash;
      returns[row + 3] = d + this.#ofCash;
      if (Number.isNaN(a + b + c + d)) for (let t = row; t < row + 4; t++) returns[t] = this.#earnedOn(t);
    }
    for (; row < end; row++) returns[row] = this.#earnedOn(row);
  }

  /** An asset that is held but not eligible may lack some rows. */
  #earnedOn(row: number): number {
    const table = this.history.market.returns;
    let total = this.#ofRest;
    for (let k = 0; k < this.#held; k++) {
      const earned = table[row * this.#columns.length + this.#columns[k]];
      if (!Number.isNaN(earned)) total += this.#weights[k] * earned;
    }
    return total + this.#ofCash;
  }
}
