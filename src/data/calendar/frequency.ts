import { dayNumber, type Frequency } from './calendar.js';

/** From fine to coarse, with the least and most days that usually lie between two rows. */
const FREQUENCIES = {
  daily: { periodsPerYear: 252, days: [1, 1] },
  weekly: { periodsPerYear: 52, days: [6, 8] },
  monthly: { periodsPerYear: 12, days: [27, 35] },
  quarterly: { periodsPerYear: 4, days: [85, 97] },
  yearly: { periodsPerYear: 1, days: [355, 375] },
} as const;

const NAMES = Object.keys(FREQUENCIES) as Frequency[];
const SAMPLE_DATES = 24;

export const isFiner = (a: Frequency, b: Frequency): boolean => NAMES.indexOf(a) < NAMES.indexOf(b);

/** The most days that one period usually spans. */
export const periodDays = (frequency: Frequency): number => FREQUENCIES[frequency].days[1];

/** The median distance between ascending day numbers; NaN for a single day. */
export function medianStep(days: Int32Array): number {
  const steps = days.subarray(1).map((day, t) => day - days[t]);
  return steps.sort()[steps.length >> 1] ?? NaN;
}

export const usualStep = (dates: readonly string[]): number => medianStep(Int32Array.from(dates, dayNumber));

/** The usual step between an asset's first values. */
export function assetStep(dates: readonly string[], values: Float64Array): number {
  const own: string[] = [];
  for (let t = 0; t < dates.length && own.length < SAMPLE_DATES; t++) if (!Number.isNaN(values[t])) own.push(dates[t]);
  return usualStep(own);
}

/** The finest frequency at which each period has a row. */
export const frequencyOfStep = (days: number): Frequency =>
  days <= 4 ? 'daily' : (NAMES.find((name) => days <= periodDays(name)) ?? (days > 0 ? 'yearly' : 'daily'));

export const frequencyOf = (dates: readonly string[]): Frequency => frequencyOfStep(usualStep(dates));

export function isRegular(days: number): boolean {
  const [least, most] = FREQUENCIES[frequencyOfStep(days)].days;
  return days >= least && days <= most;
}

export const standardPeriodsPerYear = (frequency: Frequency): number => FREQUENCIES[frequency].periodsPerYear;
