import type { Track } from '../backtest/index.js';
import { sum } from '../math/index.js';

/** An account from its first date to its last: startingValue + flows + gains + interest − costs = finalValue. */
export interface Statement extends Readonly<
  Record<'startingValue' | 'flows' | 'gains' | 'interest' | 'costs' | 'finalValue', number>
> {
  /** The gains, by asset. */
  readonly assets: readonly number[];
}

/** Undefined without an attribution. After a failure, the final value is the last that is known. */
export function statementOf({ attribution, initialWealth, periods }: Track): Statement | undefined {
  if (!attribution) return undefined;
  const { assets, cash, costs } = attribution;
  const [flows, finalValue] = [sum(periods.flow), periods.wealth.at(-1) ?? initialWealth];
  return { startingValue: initialWealth, flows, gains: sum(assets), interest: cash, costs, finalValue, assets };
}
