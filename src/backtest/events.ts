import type { CostRefusal } from '../costs/index.js';
import { compactPeriod, compactRebalance } from './compact.js';
import type { AccountPeriod, Delisting, Rebalance, Track } from './track.js';

/** How a walk ended, and what is known only then. */
export type Ending = Pick<
  Track,
  'status' | 'endedOn' | 'reason' | 'contributions' | 'finalWeights' | 'spectrum' | 'caveats'
> & {
  /** A trade could not be priced, which stops the whole run. It is data, so that it comes back from any thread or queue. */
  readonly refusal?: CostRefusal;
};

/** What a walk emits, in the order in which it happens. A rebalance is emitted when it is traded. */
export type WalkEvent =
  | { readonly type: 'rebalance'; readonly rebalance: Rebalance }
  | { readonly type: 'delisting'; readonly delisting: Delisting }
  /** `trades` is the money bought (or, negative, sold) of each asset, where anything was traded. */
  | { readonly type: 'period'; readonly date: string; readonly period: AccountPeriod; readonly trades?: Float64Array }
  | { readonly type: 'end'; readonly ending: Ending };

/** The events of one walk so far. */
export class Journal {
  readonly periods: AccountPeriod[] = [];
  readonly rebalances: Rebalance[] = [];
  readonly delistings: Delisting[] = [];
  ending?: Ending;

  record(event: WalkEvent): void {
    if (event.type === 'period') this.periods.push(compactPeriod(event.period));
    else if (event.type === 'rebalance') this.rebalances.push(compactRebalance(event.rebalance));
    else if (event.type === 'delisting') this.delistings.push(event.delisting);
    else this.ending = event.ending;
  }

  toTrack(name: string, initialWealth: number): Track {
    const { periods, rebalances, delistings, ending } = this;
    if (!ending) throw new Error(`The walk of "${name}" has not ended.`);
    return { name, initialWealth, periods, rebalances, delistings, ...ending };
  }
}

/** The events of a track that never traded, such as a series from elsewhere. */
export function eventsOf(
  { periods, status, endedOn, reason, contributions, finalWeights }: Track,
  dates: readonly string[],
): WalkEvent[] {
  const marks = periods.map((period, k) => ({ type: 'period', date: dates[k + 1], period }) as const);
  return [...marks, { type: 'end', ending: { status, endedOn, reason, contributions, finalWeights } }];
}
