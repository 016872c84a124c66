// P, the periods in a year. Each figure comes from the dates up to a given row, and never from later ones.
import type { Warning } from '../../common/index.js';
import { dayNumber, type Frequency } from './calendar.js';
import { frequencyOfStep, isRegular, medianStep, standardPeriodsPerYear } from './frequency.js';

/** The dates of some returns. */
export interface Dated {
  /** ISO dates, ascending. The return in row t ends on `dates[t]`. */
  readonly dates: readonly string[];
  /** The date on which the first return starts, where the data were prices. */
  readonly origin?: string;
  readonly frequency: Frequency;
  /** As the study sets it, whatever the dates. */
  readonly fixedPeriodsPerYear?: number;
}

const DAYS_A_YEAR = 365.25;
/** The share of a year's rows that holidays, or the lack of any, explain. */
const HOLIDAYS = 0.05;
/** Four weeks show on which days of the week a market trades. */
const RECENT_DAYS = 28;
const FEWEST_PERIODS = 4;
const [WEEKDAYS, EVERY_DAY] = [standardPeriodsPerYear('daily'), 365];

interface Year {
  readonly periods: number;
  /** Each row is 1/P of a year. Where rows are uneven, P is only their average count. */
  readonly isEven: boolean;
}

/** Some consecutive rows, as the numbers of their days. */
class Stretch {
  readonly periods: number;
  readonly years: number;

  constructor(private readonly days: Int32Array) {
    this.periods = days.length - 1;
    this.years = (days[this.periods] - days[0]) / DAYS_A_YEAR;
  }

  /** A year's holidays may all fall in a short stretch, which may also cut a weekend or a period at either end. */
  fits(periodsPerYear: number): boolean {
    const expected = periodsPerYear * this.years;
    const isDaily = periodsPerYear > 200;
    const cutPeriod = isDaily ? 0 : 1;
    const cutWeekend = isDaily && this.years < 1 ? 2 : 0;
    return this.periods > expected
      ? this.periods - expected <= HOLIDAYS * expected + cutPeriod + cutWeekend
      : expected - this.periods <= HOLIDAYS * Math.max(expected, periodsPerYear) + cutPeriod;
  }

  year(frequency: Frequency): Year {
    const count = this.periods / this.years;
    const usual = this.#standard(frequency, count);
    const isPlainlyUsual = this.periods < FEWEST_PERIODS || Math.abs(count / usual - 1) < HOLIDAYS;
    const nominal = isPlainlyUsual ? usual : this.#nominal(count);
    return this.fits(nominal)
      ? { periods: nominal, isEven: true }
      : { periods: Number(count.toPrecision(4)), isEven: false };
  }

  /** Rows that are, say, a fortnight apart have no standard, and two digits of their count stand for one. */
  #nominal(count: number): number {
    const step = medianStep(this.days);
    return isRegular(step) ? this.#standard(frequencyOfStep(step), count) : Number(count.toPrecision(2));
  }

  #standard(frequency: Frequency, count: number): number {
    if (frequency !== 'daily' || !(count > (WEEKDAYS + EVERY_DAY) / 2)) return standardPeriodsPerYear(frequency);
    // Day 2 was a Saturday. Exchanges that open on one day of the weekend close on another.
    const tradesOn = (weekday: number) => this.days.some((day) => (day - weekday) % 7 === 0);
    return tradesOn(2) && tradesOn(3) ? EVERY_DAY : WEEKDAYS;
  }
}

const dayNumbers = new WeakMap<Dated['dates'], Int32Array>();

/** The days up to a row, with the one on which the first return starts where that is known. */
function daysUpTo({ dates, origin }: Dated, row: number): Int32Array {
  const days = dayNumbers.get(dates) ?? Int32Array.from([dates[0], ...dates], dayNumber);
  dayNumbers.set(dates, days);
  if (origin === undefined) return days.subarray(1, row + 2);
  days[0] = dayNumber(origin);
  return days.subarray(0, row + 2);
}

/** The last `periods` periods, or more where those span less than `leastDays`. */
function lastStretch(days: Int32Array, periods: number, leastDays: number): Stretch {
  const last = days.length - 1;
  let first = Math.max(0, last - Math.max(periods, FEWEST_PERIODS));
  while (first > 0 && days[last] - days[first] < leastDays) first--;
  return new Stretch(days.subarray(first));
}

function yearAt(market: Dated, row: number, periods: number): Year {
  if (market.fixedPeriodsPerYear !== undefined) return { periods: market.fixedPeriodsPerYear, isEven: true };
  const days = daysUpTo(market, row);
  // It takes a whole year to tell how many holidays there are, but a change of calendar shows within weeks.
  const whole = lastStretch(days, periods, 365).year(market.frequency);
  const recent = lastStretch(days, periods, RECENT_DAYS);
  if (whole.isEven && recent.fits(whole.periods)) return whole;
  const own = recent.year(market.frequency);
  const hasManyHolidays = own.periods === WEEKDAYS && whole.periods < WEEKDAYS && recent.fits(whole.periods);
  return hasManyHolidays ? whole : { ...own, isEven: false };
}

/** P for the `periods` returns that end on `row`: by default all of them. */
export const periodsPerYearOf = (market: Dated, row = market.dates.length - 1, periods = row + 1): number =>
  yearAt(market, row, periods).periods;

/** How many periods as long as the one that ends on `row` make a year. Interest and fees accrue by this. */
export function accrualsPerYear(market: Dated, row: number): number {
  const { periods, isEven } = yearAt(market, row, 1);
  if (isEven) return periods;
  const [start, end] = daysUpTo(market, row).subarray(-2);
  return DAYS_A_YEAR / (end - start);
}

export const UNUSUAL_FREQUENCY = 'UNUSUAL_FREQUENCY';

/** Says where the `periods` returns that end on `row` are not annualised as their frequency suggests. */
export function yearWarnings(market: Dated, row = market.dates.length - 1, periods = row + 1): Warning[] {
  const { frequency, fixedPeriodsPerYear, dates, origin } = market;
  const counted = periodsPerYearOf(market, row, periods);
  const usual = standardPeriodsPerYear(frequency);
  if (fixedPeriodsPerYear !== undefined || counted === usual || (usual === WEEKDAYS && counted === EVERY_DAY))
    return [];
  const step = medianStep(daysUpTo(market, row).subarray(-periods - 1));
  const cause = isRegular(step)
    ? `From ${dates[row - periods] ?? origin ?? dates[0]} to ${dates[row]} the rows are not spaced as ${frequency} ` +
      'data usually are, as when calendars or frequencies are mixed'
    : `Rows are usually ${step} days apart`;
  const message = `${cause}, so a year is taken as ${counted} periods. Set data.periodsPerYear to annualise by another number.`;
  return [{ code: UNUSUAL_FREQUENCY, message }];
}

/** A last period that has hardly begun still earns a whole period's interest, and counts as one in every statistic. */
export function partPeriodWarnings(market: Dated): Warning[] {
  const { dates, frequency } = market;
  if (frequency === 'daily' || dates.length < 2) return [];
  const [before, date] = dates.slice(-2);
  const days = dayNumber(date) - dayNumber(before);
  const usual = medianStep(daysUpTo(market, dates.length - 2));
  // A week's first two days are over by Tuesday, four days after Friday.
  const isShort = frequency === 'weekly' ? days <= usual - 3 : days < usual / 2;
  if (!isShort) return [];
  const message =
    `The last ${frequency} period, from ${before} to ${date}, is less than half complete, but counts as a whole one ` +
    `in the statistics and for interest. Set data.to: ${before} to leave it out.`;
  return [{ code: 'PART_PERIOD', message, date }];
}
