// Recognises rows that are dated at the start of their week or month, and finds the day on which each period ends.
import { dateOfDay, dayNumber, isoDate, weekday, type Frequency } from './calendar.js';
import { frequencyOfStep, isRegular, usualStep } from './frequency.js';

export interface PeriodStarts {
  readonly frequency: Frequency;
  readonly day: 'Monday' | 'Sunday' | 'the 1st';
  /** Whether rows keep to that day even when it is a holiday, as labels do and days of trading cannot. */
  readonly isExact: boolean;
  /** The rows' dates in order, without those of a last period that has a row with its true date. */
  readonly dates: readonly string[];
}

const MONTHS: Partial<Record<Frequency, number>> = { monthly: 1, quarterly: 3, yearly: 12 };
/** Holidays put off the other rows. */
const LEAST_SHARE = 0.75;
const SAMPLE_ROWS = 40;

const opensMonth = (date: string) => date.slice(8) <= '04';

const PATTERNS = [
  { day: 'Monday', isWeekly: true, opens: (date: string) => weekday(date) === 1 },
  { day: 'Sunday', isWeekly: true, opens: (date: string) => weekday(date) === 7 },
  { day: 'the 1st', isWeekly: false, opens: opensMonth },
] as const;

/** A quick look at the first values, which rules out most series. */
export function mayOpenPeriods(dates: readonly string[], values: Float64Array): boolean {
  let [seen, opening] = [0, 0];
  for (let i = 0; i < dates.length && seen < SAMPLE_ROWS && seen - opening < SAMPLE_ROWS / 2; i++) {
    if (Number.isNaN(values[i])) continue;
    seen++;
    if (PATTERNS.some(({ opens }) => opens(dates[i]))) opening++;
  }
  return opening > seen / 2;
}

/** The last day of the period that a row opens, and the last on which most markets trade. */
export function periodOf(date: string, { frequency, day }: PeriodStarts): { end: string; close: string } {
  const months = MONTHS[frequency];
  if (months) {
    const month = Number(date.slice(5, 7)) + months - 2;
    const end = isoDate(Number(date.slice(0, 4)) + Math.floor(month / 12), (month % 12) + 1) ?? date;
    return { end, close: end };
  }
  const isSunday = day === 'Sunday';
  const start = dayNumber(date) - (isSunday ? weekday(date) % 7 : weekday(date) - 1);
  return { end: dateOfDay(start + 6), close: dateOfDay(start + (isSunday ? 5 : 4)) };
}

/** `dates` ascend. A vendor gives the latest row its true date, sometimes beside a row for the start of its period. */
export function periodStartsOf(dates: readonly string[]): PeriodStarts | undefined {
  if (dates.length < 3) return undefined;
  const [earlier, latest] = [dates.slice(0, -1), dates[dates.length - 1]];
  const step = usualStep(earlier);
  const frequency = frequencyOfStep(step);
  if (frequency === 'daily' || !isRegular(step)) return undefined;
  const pattern = PATTERNS.find(
    ({ isWeekly, opens }) =>
      isWeekly === (frequency === 'weekly') && earlier.filter(opens).length >= LEAST_SHARE * earlier.length,
  );
  if (!pattern) return undefined;
  const isOnDay = (date: string) => (pattern.isWeekly ? pattern.opens(date) : date.endsWith('-01'));
  const starts = { frequency, day: pattern.day, isExact: earlier.slice(1).every(isOnDay), dates };
  const ends = dates.map((date) => periodOf(date, starts).end);
  if (earlier.some((date, t) => t > 0 && date <= ends[t - 1])) return undefined;
  if (latest <= ends[ends.length - 2]) return { ...starts, dates: dates.slice(0, -2) };
  return (starts.isExact ? isOnDay : pattern.opens)(latest) ? starts : { ...starts, dates: earlier };
}
