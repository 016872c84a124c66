import type { Caveat } from './caveats.js';

/** What a decision promised: the chosen weights applied to its window, for one period of the market. */
export interface Expectation {
  readonly mean: number;
  readonly stdev: number;
  readonly var95: number;
  readonly cvar95: number;
}

export interface Rebalance {
  /** The date of the decision. */
  readonly date: string;
  /** Null where the data or the strategy ended before a lagged trade was due. */
  readonly tradedOn: string | null;
  /** The target, one for each asset of the market. What is short of one is cash. */
  readonly weights: Float64Array;
  /** The weights that were traded to instead, where prices moved during the lag and `maxTurnover` cut the trade. */
  readonly tradedWeights?: Float64Array;
  /** `fallback` where the failure policy set the weights. */
  readonly status: 'ok' | 'fallback';
  readonly reason?: string;
  /** The solver whose answer passed the check, the objective's value, and the relative optimality gap. */
  readonly solver?: string;
  readonly objective?: number;
  readonly gap?: number;
  /** Null where the window is 0. */
  readonly expected: Expectation | null;
  /** How many assets the steps of `select` left, where there are any. */
  readonly selected?: number;
  /** One-way, ½Σ|Δw| against the drifted weights. Null for the first purchase and where nothing was traded on. */
  readonly turnover: number | null;
}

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

/** A held asset whose prices stopped, sold at its last price less the study's `delistingLoss`. */
export interface Delisting {
  readonly date: string;
  readonly asset: string;
  readonly proceeds: number;
  readonly loss: number;
}

/** All that one strategy did. */
export interface Track {
  readonly name: string;
  readonly status: 'ok' | 'ruined' | 'failed';
  readonly endedOn?: string;
  readonly reason?: string;
  readonly initialWealth: number;
  /** `periods[k]` runs from the run's `dates[k]` to `dates[k + 1]`. The list stops short where the strategy ended. */
  readonly periods: readonly AccountPeriod[];
  readonly rebalances: readonly Rebalance[];
  readonly delistings: readonly Delisting[];
  /** For each asset of the market, Σₖ weightₖ · returnₖ: its part of the summed gross returns. */
  readonly contributions: readonly number[];
  /** The drifted weights on its last date, one for each asset of the market. What is short of one is cash. */
  readonly finalWeights: readonly number[];
  /** The weight of each sorted loss, worst first, where the strategy minimises a distortion measure. */
  readonly spectrum?: readonly number[];
  readonly caveats?: readonly Caveat[];
}

export const EMPTIED = 'A withdrawal took all that was left.';

/** How a track that was ruined or failed ended, in words. */
export const endOf = ({ name, status, endedOn, reason = '' }: Track): string =>
  `${name} ${status === 'ruined' ? 'was ruined' : 'failed'}${endedOn ? ` on ${endedOn}` : ''}. ${reason}`;

/** Whether the failure policy set the weights at every rebalance, so that none of the results is the strategy's own. */
export const neverDecided = ({ rebalances }: Pick<Track, 'rebalances'>): boolean =>
  rebalances.length > 0 && rebalances.every(({ status }) => status === 'fallback');

/** One value for each of `dates` dates: 0 from ruin on, null after a failure. */
export function wealthOf(track: Track, dates: number): (number | null)[] {
  const afterTheEnd = track.status === 'ruined' ? 0 : null;
  return Array.from({ length: dates }, (_, k) =>
    k === 0 ? track.initialWealth : (track.periods[k - 1]?.wealth ?? afterTheEnd),
  );
}

/** The track of a return series that was made elsewhere: no weights, trades or costs. `flows[k]` is paid on `dates[k]`. */
export function trackOfReturns(
  name: string,
  returns: ArrayLike<number>,
  dates: readonly string[],
  initialWealth = 100,
  flows: readonly number[] = [],
): Track {
  const track = { name, initialWealth, rebalances: [], delistings: [], contributions: [], finalWeights: [] };
  const periods: AccountPeriod[] = [];
  let wealth = initialWealth;
  for (let k = 0; k < returns.length; k++) {
    const flow = Math.max(flows[k] ?? 0, -wealth);
    const isEmptied = wealth + flow === 0;
    const earned = isEmptied ? 0 : returns[k];
    wealth = (wealth + flow) * (1 + earned);
    periods.push({ flow, traded: 0, tradingCost: 0, holdingCost: 0, netReturn: earned, grossReturn: earned, wealth });
    if (wealth > 0) continue;
    const reason = isEmptied ? EMPTIED : 'It lost everything.';
    return { ...track, periods, status: 'ruined', endedOn: dates[k + 1], reason };
  }
  return { ...track, periods, status: 'ok' };
}
