// What `tuned` and `blend` follow is a strategy's weights, which do not end where withdrawals empty its account.
import { refilledOn, type Track } from '../backtest/index.js';
import type { Market } from '../data/index.js';
import type { PlannedStrategy } from '../study/index.js';

/**
 * A strategy whose withdrawals ruined it, changed so that it goes on. Nothing differs before the date of the ruin, and a loss
 * of everything on that date still ends it. Undefined for any other strategy.
 */
export function outlivingItsMoney(
  strategy: PlannedStrategy,
  { status, periods }: Track,
  market: Market,
): PlannedStrategy | undefined {
  if (status !== 'ruined' || !periods.flow.some((flow) => flow < 0)) return undefined;
  const { settings } = strategy;
  const flows = refilledOn(settings.firstRow + periods.length - 1, market, settings);
  return { ...strategy, settings: { ...settings, flows } };
}
