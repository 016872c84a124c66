// Which strategies a meta-strategy holds on each date.
import type { History } from '../../data/index.js';
import type { WalkPosition } from '../policy.js';
import { isRebalancingDate } from '../schedule.js';
import type { Settings } from '../settings.js';
import type { TunedParams } from './meta-strategy.js';
import { scorerOf } from './scores.js';
import type { UnderlyingStrategy } from './underlying-strategy.js';

/** The strategies to hold on a date, and whether to trade to their mix though none of them trades. */
export type Mix = (position: WalkPosition) => {
  readonly parts: readonly { strategy: UnderlyingStrategy; share: number }[];
  readonly isDue: boolean;
};

export interface Switch {
  readonly date: string;
  readonly strategy: string;
}

/** A tuned strategy's candidates, and the one that it followed from each date on which it switched. */
export interface Tuning {
  readonly candidates: readonly string[];
  readonly followed: readonly Switch[];
}

export function blend(
  underlying: readonly UnderlyingStrategy[],
  shares: readonly number[],
  { market }: History,
  { rebalance }: Settings,
): Mix {
  const parts = underlying.map((strategy, i) => ({ strategy, share: shares[i] }));
  return (position) => ({ parts, isDue: isRebalancingDate(rebalance, position, market.dates) });
}

/** A switch is decided on a rebalancing date from the returns up to it, made after the lag, and added to `switches`. */
export function bestSoFar(
  underlying: readonly UnderlyingStrategy[],
  { score, lookback = Infinity, warmup }: TunedParams,
  history: History,
  settings: Settings,
  switches: Switch[],
): Mix {
  const { dates } = history.market;
  const { every, lag = 0 } = settings.rebalance;
  const riskFree = history.riskFree.earned.subarray(settings.firstRow + 1);
  const candidates = underlying.map((strategy) => ({
    strategy,
    scorer: scorerOf(score, strategy.track.periods.netReturn, riskFree),
  }));
  const everyone = underlying.map((strategy) => ({ strategy, share: 1 }));
  let current: UnderlyingStrategy | undefined;

  /** In a tie it stays, and saves the cost. */
  const bestAfter = (periods: number, row: number): UnderlyingStrategy | undefined => {
    const scored = candidates
      .filter(({ strategy }) => strategy.isAliveOn(row))
      .map(({ strategy, scorer }) => ({ strategy, value: scorer(Math.max(0, periods - lookback), periods) }))
      .filter(({ value }) => !Number.isNaN(value));
    const highest = Math.max(...scored.map(({ value }) => value));
    const best = scored.filter(({ value }) => value === highest).map(({ strategy }) => strategy);
    return best.length === 0 || best.some((strategy) => strategy === current) ? current : best[0];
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
      parts: current ? [{ strategy: current, share: 1 }] : everyone,
      isDue: current !== before || position.isToday,
    };
  };
}
