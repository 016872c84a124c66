import { endsPeriod } from './calendar-periods.js';
import type { WalkPosition } from './policy.js';
import type { RebalanceRule } from './settings.js';

export function isRebalancingDate(
  { every = 1, band }: RebalanceRule,
  { step, row, weights, lastTarget, pendingTarget, isToday }: WalkPosition,
  dates: readonly string[],
): boolean {
  if (step === 0 || isToday) return true;
  if (every === 'never') return !lastTarget && !pendingTarget;
  if (!(typeof every === 'number' ? step % every === 0 : endsPeriod(dates, row, every))) return false;
  if (band === undefined) return true;
  return !pendingTarget && (!lastTarget || lastTarget.some((target, j) => Math.abs(weights[j] - target) > band));
}
