import type { History } from '../../data/index.js';
import { Account, openingBalance, type Balance } from '../account.js';
import type { Settings } from '../settings.js';
import type { Track } from '../track.js';

/** A finished track, read as it stood on each date. */
export class UnderlyingStrategy {
  /** By the date of the trade. A turnover of 0 is a decision to hold. */
  readonly #targets: ReadonlyMap<string | null, Float64Array>;
  /** When each decision is traded, by its own date. */
  readonly #decisions: ReadonlyMap<string, string | null>;
  /** Its books are kept again, as far as they are asked for: a track does not record its holdings. */
  readonly #account: Account;
  readonly #balance: Balance;
  #row: number;

  constructor(
    readonly track: Track,
    private readonly history: History,
    private readonly settings: Settings,
  ) {
    const trades = track.rebalances.filter(({ turnover }) => turnover !== 0);
    this.#targets = new Map(trades.map(({ tradedOn, weights, tradedWeights }) => [tradedOn, tradedWeights ?? weights]));
    this.#decisions = new Map(track.rebalances.map(({ date, tradedOn }) => [date, tradedOn]));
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
    const [first] = this.track.rebalances;
    const own = this.track.rebalances.find(({ status }) => status === 'ok');
    return first?.status === 'fallback' && (!own || own.date > this.history.market.dates[row]);
  }

  tradesOn(row: number): boolean {
    return this.#targetOn(row) !== undefined;
  }

  /** Its target where it trades, and otherwise what it holds. Rows must be asked for in order. */
  weightsOn(row: number): Float64Array {
    const target = this.#targetOn(row);
    if (target) return target;
    while (this.#row < row) this.#replayPeriod(this.#row++);
    return this.#account.weights();
  }

  #targetOn(row: number): Float64Array | undefined {
    return this.#targets.get(this.history.market.dates[row]);
  }

  #replayPeriod(row: number): void {
    const { flow } = this.track.periods[row - this.settings.firstRow];
    const target = this.#targetOn(row) ?? (flow === 0 ? undefined : this.#account.weights());
    this.#balance.wealth += flow;
    const date = this.history.market.dates[row];
    // With a lag, the day's decision comes after its trades.
    if (this.#decisions.get(date) === date) this.#balance.decidedOn = row;
    if (target) this.#account.tradeTo(target, row);
    if (this.#decisions.has(date)) this.#balance.decidedOn = row;
    this.#account.earn(row + 1);
  }
}
