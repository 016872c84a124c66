// Which leaders a follower holds on each date.
import type { History } from '../../data/index.js';
import type { WalkPosition } from '../policy.js';
import { isRebalancingDate } from '../schedule.js';
import type { Settings } from '../settings.js';
import type { TunedParams } from './meta-strategy.js';
import { scorerOf } from './scores.js';
import type { UnderlyingStrategy } from './underlying-strategy.js';

/** The leaders to hold on a date, and whether to trade to their mix though none of them trades. */
export type Mix = (position: WalkPosition) => {
  readonly parts: readonly { leader: UnderlyingStrategy; share: number }[];
  readonly isDue: boolean;
};

export interface Switch {
  readonly date: string;
  readonly strategy: string;
}

export function blend(
  leaders: readonly UnderlyingStrategy[],
  shares: readonly number[],
  { market }: History,
  { rebalance }: Settings,
): Mix {
  const parts = leaders.map((leader, i) => ({ leader, share: shares[i] }));
  return (position) => ({ parts, isDue: isRebalancingDate(rebalance, position, market.dates) });
}

/** A switch is decided on a rebalancing date from the returns up to it, made after the lag, and added to `switches`. */
export function bestSoFar(
  leaders: readonly UnderlyingStrategy[],
  { score, lookback = Infinity, warmup }: TunedParams,
  history: History,
  settings: Settings,
  switches: Switch[],
): Mix {
  const { dates } = history.market;
  const { every, lag = 0 } = settings.rebalance;
  const riskFree = history.riskFree.earned.subarray(settings.firstRow + 1);
  const candidates = leaders.map((leader) => ({ leader, scorer: scorerOf(score, leader.track.periods, riskFree) }));
  const everyone = leaders.map((leader) => ({ leader, share: 1 }));
  let current: UnderlyingStrategy | undefined;

  /** In a tie it stays, and saves the cost. */
  const bestAfter = (periods: number, row: number): UnderlyingStrategy | undefined => {
    const scored = candidates
      .filter(({ leader }) => leader.isAliveOn(row))
      .map(({ leader, scorer }) => ({ leader, value: scorer(Math.max(0, periods - lookback), periods) }))
      .filter(({ value }) => !Number.isNaN(value));
    const highest = Math.max(...scored.map(({ value }) => value));
    const best = scored.filter(({ value }) => value === highest).map(({ leader }) => leader);
    return best.length === 0 || best.some((leader) => leader === current) ? current : best[0];
  };

  return (position) => {
    const delay = position.isToday ? 0 : lag;
    const decided = { ...position, step: position.step - delay, row: position.row - delay };
    const before = current;
    if (!current?.isAliveOn(position.row)) current = undefined;
    if (decided.step >= warmup && (!current || isRebalancingDate({ every }, decided, dates)))
      current = bestAfter(decided.step, position.row);
    if (current && current !== before) switches.push({ date: dates[position.row], strategy: current.track.name });
    return {
      parts: current ? [{ leader: current, share: 1 }] : everyone,
      isDue: current !== before || position.isToday,
    };
  };
}
