// The weeks, months, quarters and years by which rebalances and flows recur.
import { z } from 'zod';
import { periodKey, type CalendarPeriod } from '../data/index.js';

const PERIOD_OF = { weekly: 'week', monthly: 'month', quarterly: 'quarter', yearly: 'year', annually: 'year' } as const;

export const calendarPeriod = z
  .enum(
    ['week', 'month', 'quarter', 'year', 'weekly', 'monthly', 'quarterly', 'yearly', 'annually'],
    'must be one of week, month, quarter, year',
  )
  .transform((name) => (isAdverb(name) ? PERIOD_OF[name] : name));
const isAdverb = (name: string): name is keyof typeof PERIOD_OF => name in PERIOD_OF;

/** This reads the next date but none of its prices: a trading calendar is known in advance. */
export const endsPeriod = (dates: readonly string[], row: number, period: CalendarPeriod): boolean =>
  row + 1 < dates.length && periodKey(dates[row], period) !== periodKey(dates[row + 1], period);
