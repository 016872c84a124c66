import { periodKey, type CalendarPeriod } from '../data/index.js';
import type { WalkPosition } from './policy.js';
import type { Flow, RebalanceRule } from './settings.js';

/** This reads the next date but none of its prices: a trading calendar is known in advance. */
const endsPeriod = (dates: readonly string[], row: number, period: CalendarPeriod): boolean =>
  row + 1 < dates.length && periodKey(dates[row], period) !== periodKey(dates[row + 1], period);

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

export function isPaidOn(flow: Flow, dates: readonly string[], row: number): boolean {
  const date = dates[row];
  if ('date' in flow) return flow.date <= date && flow.date > dates[row - 1];
  return date >= (flow.from ?? date) && date <= (flow.to ?? date) && endsPeriod(dates, row, flow.every);
}

/** The deposits less the withdrawals that fall on a row. */
export const flowOn = (flows: readonly Flow[], dates: readonly string[], row: number): number =>
  flows.reduce((total, flow) => (isPaidOn(flow, dates, row) ? total + flow.amount : total), 0);
