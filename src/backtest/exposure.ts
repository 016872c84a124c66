import type { Window } from '../estimate/index.js';
import { dot, multiply } from '../math/index.js';
import type { CashRule } from './settings.js';

export const scalesAgainstCash = ({ reserve, volatilityTarget }: CashRule): boolean =>
  Boolean(reserve) || volatilityTarget !== undefined;

/** The share of wealth that goes into the strategy's portfolio. The rest is cash; above 1 it is borrowed. */
export function exposure(
  { reserve = 0, volatilityTarget, maxLeverage = 1 }: CashRule,
  weights: Float64Array,
  window: Window,
  periodsPerYear: number,
): number {
  if (volatilityTarget === undefined) return 1 - reserve;
  const volatility = Math.sqrt(Math.max(0, dot(weights, multiply(window.covariance, weights))) * periodsPerYear);
  return Math.min(volatilityTarget / volatility, maxLeverage * (1 - reserve));
}
