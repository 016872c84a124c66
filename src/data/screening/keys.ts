// Columns that number or label the rows.
import { dayNumber, weekday } from '../calendar/calendar.js';
import { EXCEL_DAY_OF_1970 } from '../cells/counted-dates.js';
import { mentionsKey } from '../source/fields.js';
import type { Screen } from './sample.js';

const FEWEST_ROWS = 8;
const MOST_CODES = 12;

type Encoding = (date: string) => number;

const digits =
  (first: number, end: number): Encoding =>
  (date) =>
    Number(date.replaceAll('-', '').slice(first, end));
const [year, month] = [digits(0, 4), digits(4, 6)];
const quarter: Encoding = (date) => Math.ceil(month(date) / 3);
const dayOfYear: Encoding = (date) => dayNumber(date) - dayNumber(`${year(date)}-01-01`) + 1;

/** Each way to write a date or a part of it as a number, and how far off it may be. */
const ENCODINGS: readonly (readonly [Encoding, number])[] = [
  ...[digits(0, 8), digits(0, 6), digits(2, 8), digits(2, 6), digits(6, 8), year, month, quarter, dayOfYear].map(
    (exact) => [exact, 0] as const,
  ),
  [(date) => 10 * year(date) + quarter(date), 0],
  [weekday, 0],
  [(date) => weekday(date) - 1, 0],
  [(date) => (weekday(date) % 7) + 1, 0],
  // Stata's months; the days of Unix, Excel, SAS and MATLAB.
  [(date) => 12 * (year(date) - 1960) + month(date) - 1, 0],
  ...[0, EXCEL_DAY_OF_1970, 3653, 719_529].map(
    (origin) => [(date: string) => dayNumber(date) + origin + 0.5, 0.5] as const,
  ),
  // Years with a fraction, which Shiller gives for the middle of the month.
  [(date) => year(date) + dayOfYear(date) / 366, 0.09],
  [(date) => year(date) + month(date) / 100, 1e-9],
  ...[1, 1e3, 1e6, 1e9].map((unit) => [(date: string) => 86_400 * unit * dayNumber(date), 32 * 86_400 * unit] as const),
];

export const restatedDates: Screen = (sample) => {
  const { dates } = sample.column;
  const [first] = sample.values;
  // Small numbers might be prices that agree by chance, or a constant 1 in January.
  if (
    !(first > 1000 || sample.areWhole) ||
    (first <= 1000 && (sample.values.length < FEWEST_ROWS || sample.hasTicker || sample.isConstant))
  )
    return undefined;
  const fits = ([encode, slack]: (typeof ENCODINGS)[number]) =>
    slack < first / 100 && sample.always((value, i) => Math.abs(value - encode(dates[i])) <= slack);
  return ENCODINGS.some(fits) ? { what: 'the date as a number', isSure: true } : undefined;
};

export const counters: Screen = (sample, { siblings }) => {
  const { values, name } = sample.column;
  if (!sample.areWhole || sample.isConstant) return undefined;
  const stepsBy = (fits: (step: number) => boolean) =>
    [1, -1].some((sign) =>
      sample.always((value, _, before) => before === undefined || fits(sign * (value - values[before]))),
    );
  if (!stepsBy((step) => step >= 0)) return undefined;
  if (mentionsKey(name)) return { what: 'a counter', isSure: true };
  if (sample.values.length < FEWEST_ROWS) return undefined;
  const isFromOne = stepsBy((step) => step === 1) && values.some((value) => value <= 1);
  if (isFromOne) return { what: 'a counter', isSure: !sample.hasTicker };
  // Made-up prices are often like that, but then all of them are.
  const mayBePrice = sample.hasTicker || siblings.every(({ areWhole }) => areWhole);
  return mayBePrice ? undefined : { what: 'a counter, as it is whole and only moves one way', isSure: false };
};

export const codes: Screen = (sample) => {
  const { values, dates, name } = sample.column;
  if (!sample.areWhole) return undefined;
  if (sample.isConstant) return mentionsKey(name) ? { what: 'a code', isSure: true } : undefined;
  if (sample.values.length < FEWEST_ROWS) return undefined;
  if (sample.always((value) => value === 0 || value === 1)) {
    // A price of 1 may end in a total loss.
    const datesOf = (wanted: number) => dates.filter((_, i) => values[i] === wanted).sort();
    return datesOf(0)[0] < (datesOf(1).at(-1) ?? '') ? { what: 'a flag of 0 or 1', isSure: true } : undefined;
  }
  const distinct = new Set(values.filter(Number.isFinite)).size;
  if (distinct > Math.min(MOST_CODES, sample.values.length / 3)) return undefined;
  return sample.hasTicker
    ? undefined
    : { what: `codes, as it has only ${distinct} different whole numbers`, isSure: mentionsKey(name) };
};
