import { InputError } from '../common/index.js';
import { dayNumber, periodEnds } from './calendar.js';
import type { Frequency } from './market.js';
import type { Panel } from './panel.js';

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

export function isRegular(days: number): boolean {
  const [least, most] = FREQUENCIES[frequencyOfStep(days)].days;
  return days >= least && days <= most;
}

export const standardPeriodsPerYear = (frequency: Frequency): number => FREQUENCIES[frequency].periodsPerYear;

export function checkResampling(from: Frequency, to: Frequency): void {
  if (!isFiner(to, from)) return;
  throw new InputError(
    'FREQUENCY_TOO_FINE',
    `The data are ${from}, and cannot give frequency ${to}. Use ${from} or lower.`,
  );
}

/**
 * Weekly or monthly series from different exchanges end their periods on different days. Where no asset has two
 * values in a period before the last, its rows are one observation, dated by the last of them.
 */
export function mergeStaggeredRows(panel: Panel, frequency: Frequency): Panel {
  const ends = periodEnds(panel.dates, frequency);
  if (ends.length === panel.dates.length) return panel;
  const columns: Float64Array[] = [];
  for (const column of panel.columns) {
    const periods = ends.map((end, k) => column.subarray(k ? ends[k - 1] + 1 : 0, end + 1).filter(Number.isFinite));
    const canSupersede = (k: number) => panel.kind === 'prices' && k === ends.length - 1;
    if (periods.some((values, k) => values.length > 1 && !canSupersede(k))) return panel;
    columns.push(Float64Array.from(periods, (values) => values.at(-1) ?? NaN));
  }
  return { ...panel, dates: ends.map((t) => panel.dates[t]), columns };
}
