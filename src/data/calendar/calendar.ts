// Arithmetic on ISO dates (yyyy-MM-dd). It never meets a time zone, and is many times faster than a date library.

export type Frequency = 'daily' | 'weekly' | 'monthly' | 'quarterly' | 'yearly';

export type CalendarPeriod = 'week' | 'month' | 'quarter' | 'year';

export const DAY_MS = 86_400_000;

const PERIOD_OF = { weekly: 'week', monthly: 'month', quarterly: 'quarter', yearly: 'year' } as const;
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

const twoDigits = (date: string, at: number) => 10 * date.charCodeAt(at) + date.charCodeAt(at + 1) - 11 * 48;

/** Months since January of the year 0. */
const monthNumber = (date: string) => 12 * (100 * twoDigits(date, 0) + twoDigits(date, 2)) + twoDigits(date, 5) - 1;

/** Days since 1970-01-01, which was a Thursday. */
export function dayNumber(date: string): number {
  const months = monthNumber(date);
  return Date.UTC(Math.floor(months / 12), months % 12, twoDigits(date, 8)) / DAY_MS;
}

export const dateOfDay = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** Calendar days from `a` to `b`: positive where `b` is later. */
export const daysBetween = (a: string, b: string): number => dayNumber(b) - dayNumber(a);

/** 1 for Monday to 7 for Sunday. */
export const weekday = (date: string): number => ((((dayNumber(date) + 3) % 7) + 7) % 7) + 1;

/** A number that two dates share if they lie in one ISO week or calendar period. It grows by 1 each period. */
export function periodKey(date: string, period: CalendarPeriod): number {
  if (period === 'week') return Math.floor((dayNumber(date) + 3) / 7);
  return Math.floor(monthNumber(date) / MONTHS_IN[period]);
}

/** `periodKey` for the periods of a frequency. */
export const frequencyKey = (date: string, frequency: Frequency): number =>
  frequency === 'daily' ? dayNumber(date) : periodKey(date, PERIOD_OF[frequency]);

/** The position of each period's last date among distinct, ascending dates. */
export function periodEnds(dates: readonly string[], frequency: Frequency): number[] {
  const keys = dates.map((date) => frequencyKey(date, frequency));
  return [...keys.keys()].filter((t) => keys[t] !== keys[t + 1]);
}

const daysInMonth = (year: number, month: number) => (Date.UTC(year, month) - Date.UTC(year, month - 1)) / DAY_MS;

/** The ISO date, or undefined where there is no such day. Without a day, the month's last. */
export function isoDate(year: number, month: number, day = daysInMonth(year, month)): string | undefined {
  const exists = year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1;
  if (!exists || (day > 28 && day > daysInMonth(year, month))) return undefined;
  return `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** The as-of rule: for each date the last row on or before it, or −1. Keys that are periods match any day of one. */
export function rowsAsOf(
  rows: readonly string[],
  dates: readonly string[],
  keyOf: (date: string) => string | number = String,
): number[] {
  let row = -1;
  return dates.map((date) => {
    const key = keyOf(date);
    while (row + 1 < rows.length && keyOf(rows[row + 1]) <= key) row++;
    return row;
  });
}
