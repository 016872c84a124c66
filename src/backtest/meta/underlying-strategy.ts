import type { History } from '../../data/index.js';
import { Account, openingBalance, type Balance } from '../account.js';
import type { Settings } from '../settings.js';
import type { Track } from '../track.js';

/** A finished track with its weights, read as it stood on each date. */
export class UnderlyingStrategy {
  /** For each step, the rebalance that is traded there and the one that is decided there, or −1. */
  readonly #traded: Int32Array;
  readonly #decided: Int32Array;
  readonly #firstOwn: number;
  /** Its books are kept again, as far as they are asked for: a track does not record its holdings. */
  readonly #account: Account;
  readonly #balance: Balance;
  #row: number;

  constructor(
    readonly track: Track,
    history: History,
    private readonly settings: Settings,
  ) {
    const { rebalances } = track;
    this.#traded = new Int32Array(history.market.dates.length - settings.firstRow).fill(-1);
    this.#decided = this.#traded.slice();
    for (let k = 0; k < rebalances.length; k++) {
      this.#decided[rebalances.step[k]] = k;
      // A turnover of 0 is a decision to hold.
      if (rebalances.tradeStep[k] >= 0 && rebalances.turnover[k] !== 0) this.#traded[rebalances.tradeStep[k]] = k;
    }
    this.#firstOwn = rebalances.firstWith('ok');
    this.#balance = openingBalance(history, settings);
    this.#account = new Account(history, settings, this.#balance);
    this.#row = settings.firstRow;
  }

  /** A track that has ended did so on the date where its periods stop. */
  isAliveOn(row: number): boolean {
    return this.track.status === 'ok' || this.settings.firstRow + this.track.periods.length > row;
  }

  /** Whether it has fallen back at every rebalance up to then. */
  neverDecidedBy(row: number): boolean {
    const { length, step } = this.track.rebalances;
    const own = this.#firstOwn;
    return length > 0 && own !== 0 && (own < 0 || this.settings.firstRow + step[own] > row);
  }

  tradesOn(row: number): boolean {
    return this.#traded[row - this.settings.firstRow] >= 0;
  }

  /** Its target where it trades, and otherwise what it holds. Rows must be asked for in order. */
  weightsOn(row: number): Float64Array {
    const target = this.#targetOn(row);
    if (target) return target;
    while (this.#row < row) this.#replayPeriod(this.#row++);
    return this.#account.weights();
  }

  #targetOn(row: number): Float64Array | undefined {
    const { rebalances } = this.track;
    const k = this.#traded[row - this.settings.firstRow];
    return k >= 0 ? (rebalances.tradedWeightsOf(k) ?? rebalances.weightsOf(k)) : undefined;
  }

  #replayPeriod(row: number): void {
    const step = row - this.settings.firstRow;
    const flow = this.track.periods.flow[step];
    const target = this.#targetOn(row) ?? (flow === 0 ? undefined : this.#account.weights());
    this.#balance.wealth += flow;
    const decided = this.#decided[step];
    // With a lag, the day's decision comes after its trades.
    if (decided >= 0 && this.track.rebalances.tradeStep[decided] === step) this.#balance.decidedOn = row;
    if (target) this.#account.tradeTo(target, row);
    if (decided >= 0) this.#balance.decidedOn = row;
    this.#account.earn(row + 1);
  }
}
