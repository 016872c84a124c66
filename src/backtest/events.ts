import { tradesOf, type Ending, type Stretch } from './journal.js';
import { Periods, type AccountPeriod } from './periods.js';
import { Rebalances, type Rebalance } from './rebalances.js';
import type { Delisting } from './track.js';

/** What a walk does, in the order in which it happens. A rebalance comes when it is traded. */
export type WalkEvent =
  | { readonly type: 'rebalance'; readonly rebalance: Rebalance }
  | { readonly type: 'delisting'; readonly delisting: Delisting }
  /** `trades` is the money bought (or, negative, sold) of each asset, where anything was traded. */
  | { readonly type: 'period'; readonly date: string; readonly period: AccountPeriod; readonly trades?: Float64Array }
  | { readonly type: 'end'; readonly ending: Ending };

/** The stretch must have its weights and trades. `dates` are the run's. */
export function* eventsOf(stretch: Stretch, dates: readonly string[]): Generator<WalkEvent> {
  const { from, to, delistings, ending } = stretch;
  const [periods, rebalances] = [new Periods(stretch.periods), new Rebalances(stretch.rebalances, dates)];
  let [traded, sold] = [0, 0];
  // A walk that fails may have traded and sold on a date whose period it never completes.
  for (let step = from; step <= to; step++) {
    const date = dates[step + 1];
    while (rebalances.tradeStep[traded] === step) yield { type: 'rebalance', rebalance: rebalances.get(traded++) };
    while (sold < delistings.length && delistings[sold].date === date)
      yield { type: 'delisting', delisting: delistings[sold++] };
    const k = step - from;
    if (step < to) yield { type: 'period', date, period: periods.get(k), trades: tradesOf(stretch, k) };
  }
  while (traded < rebalances.length) yield { type: 'rebalance', rebalance: rebalances.get(traded++) };
  if (ending) yield { type: 'end', ending };
}
