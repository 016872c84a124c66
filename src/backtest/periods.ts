import type { Vector } from '../math/index.js';
import { columnsOf } from './number-rows.js';

/** One period of an account: what was done on its first date, and what it earned until the next. */
export interface AccountPeriod {
  /** The deposit (or, negative, withdrawal) on the first date, before trading. */
  readonly flow: number;
  /** All the money bought and sold. The trades themselves are emitted and stored, and too many to keep here. */
  readonly traded: number;
  /** Money paid for trading: proportional costs and fixed fees. */
  readonly tradingCost: number;
  /** Money paid for holding: borrowing and management fees. */
  readonly holdingCost: number;
  /** Time-weighted, after all costs; −1 at ruin. */
  readonly netReturn: number;
  /** What the same holdings earned before costs. */
  readonly grossReturn: number;
  /** The value on the last date, before that date's flow and trades. */
  readonly wealth: number;
}

export const PERIOD_WIDTH = 7;

export function periodRow(period: AccountPeriod): number[] {
  const { flow, traded, tradingCost, holdingCost, netReturn, grossReturn, wealth } = period;
  return [flow, traded, tradingCost, holdingCost, netReturn, grossReturn, wealth];
}

/** Periods as columns. A sweep has hundreds of thousands, and objects would take four times the memory. */
export class Periods implements Record<keyof AccountPeriod, Vector> {
  readonly length: number;
  readonly flow: Vector;
  readonly traded: Vector;
  readonly tradingCost: Vector;
  readonly holdingCost: Vector;
  readonly netReturn: Vector;
  readonly grossReturn: Vector;
  readonly wealth: Vector;

  /** From each one's `periodRow`. */
  constructor(rows: Float64Array) {
    [this.flow, this.traded, this.tradingCost, this.holdingCost, this.netReturn, this.grossReturn, this.wealth] =
      columnsOf(rows, PERIOD_WIDTH);
    this.length = this.flow.length;
  }

  static of(periods: readonly AccountPeriod[]): Periods {
    const rows = new Float64Array(periods.length * PERIOD_WIDTH);
    periods.forEach((period, k) => rows.set(periodRow(period), k * PERIOD_WIDTH));
    return new Periods(rows);
  }

  get(k: number): AccountPeriod {
    return {
      flow: this.flow[k],
      traded: this.traded[k],
      tradingCost: this.tradingCost[k],
      holdingCost: this.holdingCost[k],
      netReturn: this.netReturn[k],
      grossReturn: this.grossReturn[k],
      wealth: this.wealth[k],
    };
  }

  *[Symbol.iterator](): Generator<AccountPeriod> {
    for (let k = 0; k < this.length; k++) yield this.get(k);
  }
}
