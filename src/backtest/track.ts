import type { Attribution } from './attribution.js';
import type { Caveat } from './caveats.js';
import { Periods, type AccountPeriod } from './periods.js';
import { Rebalances } from './rebalances.js';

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
  /** Period k runs from the run's `dates[k]` to `dates[k + 1]`. They stop short where the strategy ended. */
  readonly periods: Periods;
  readonly rebalances: Rebalances;
  readonly delistings: readonly Delisting[];
  /** Over its periods. A series from elsewhere has none, and a run from an earlier release may have none. */
  readonly attribution?: Attribution;
  /** For each asset, Σₖ weightₖ · returnₖ. Nothing here reads it, but users' queries of the database may. */
  readonly contributions?: readonly number[];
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

/** Whether the fallback set the weights at every rebalance, so that none of the results is the strategy's own. */
export const neverDecided = ({ rebalances }: Pick<Track, 'rebalances'>): boolean =>
  rebalances.length > 0 && rebalances.fallbacks === rebalances.length;

/** One value for each of `dates` dates: 0 from ruin on, null after a failure. */
export function wealthOf(track: Track, dates: number): (number | null)[] {
  const afterTheEnd = track.status === 'ruined' ? 0 : null;
  return Array.from({ length: dates }, (_, k) =>
    k === 0 ? track.initialWealth : (track.periods.wealth.at(k - 1) ?? afterTheEnd),
  );
}

/** The track of a return series that was made elsewhere: no weights, trades or costs. `flowAt` gives what is paid on `dates[k]`. */
export function trackOfReturns(
  name: string,
  returns: ArrayLike<number>,
  dates: readonly string[],
  initialWealth = 100,
  flowAt: (k: number, wealth: number) => number = () => 0,
): Track {
  const rebalances = new Rebalances({ numbers: new Float64Array(0), outcomes: [] }, dates);
  const track = { name, initialWealth, rebalances, delistings: [], finalWeights: [] };
  const periods: AccountPeriod[] = [];
  let wealth = initialWealth;
  for (let k = 0; k < returns.length; k++) {
    const flow = flowAt(k, wealth);
    const isEmptied = wealth + flow === 0;
    const earned = isEmptied ? 0 : returns[k];
    wealth = (wealth + flow) * (1 + earned);
    periods.push({ flow, traded: 0, tradingCost: 0, holdingCost: 0, netReturn: earned, grossReturn: earned, wealth });
    if (wealth > 0) continue;
    const reason = isEmptied ? EMPTIED : 'It lost everything.';
    return { ...track, periods: Periods.of(periods), status: 'ruined', endedOn: dates[k + 1], reason };
  }
  return { ...track, periods: Periods.of(periods), status: 'ok' };
}
