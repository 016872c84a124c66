import { DateTime } from 'luxon';
import { InputError, quoted } from '../../common/index.js';
import { dayNumber, daysBetween, isoDate } from '../calendar/calendar.js';
import { usualStep } from '../calendar/frequency.js';
import { YEAR_POINT_MONTH } from './counted-dates.js';
import type { DateFormat } from './date-format.js';
import { DATE_FORMATS, namedFormat, parseDate } from './date-formats.js';
import type { PlaceOf } from './date-order.js';

const LEAP_YEAR = 2000;
/** Bounds on `unevenness`: months with a few missing, and the first days of each January. */
const [EVEN_STEPS, LEAPING_STEPS] = [4, 50];

/** A column under one format. `dates` stops short at the first cell that does not fit. */
export interface DateReading {
  readonly cells: readonly string[];
  readonly format: DateFormat;
  readonly dates: string[];
}

function readAs(format: DateFormat, cells: readonly string[]): DateReading {
  const dates: string[] = [];
  // A long table repeats each date for every asset.
  const parsed = new Map<string, string>();
  for (const cell of cells) {
    let date = parsed.get(cell);
    if (date === undefined) {
      date = parseDate(cell, format);
      if (date === undefined) break;
      parsed.set(cell, date);
    }
    dates.push(date);
  }
  return { cells, format, dates };
}

/** Days travelled from row to row. Reading days as years makes the dates leap about. */
function travel({ dates }: DateReading): number {
  return dates.slice(1).reduce((days, date, i) => days + Math.abs(dayNumber(date) - dayNumber(dates[i])), 0);
}

/** The longest step between dates over the usual one. Reading months as days makes each new year a leap. */
function unevenness({ dates }: DateReading): number {
  const sorted = [...new Set(dates)].sort();
  const longest = sorted.slice(1).reduce((most, date, i) => Math.max(most, daysBetween(sorted[i], date)), 0);
  return longest / usualStep(sorted);
}

function plausible(readings: DateReading[]): DateReading[] {
  if (readings.length < 2) return readings;
  // Dots mean day first, unless that cannot be.
  if (readings[1].format.name === 'MM.dd.yyyy') return [readings[0]];
  const least = Math.min(...readings.filter(({ format }) => format.name !== 'yy/MM/dd').map(travel));
  const left = readings.filter((reading) => reading.format.name !== 'yy/MM/dd' || travel(reading) < least);
  const spreads = left.map(unevenness);
  return spreads.some((spread) => spread <= EVEN_STEPS) ? left.filter((_, i) => !(spreads[i] > LEAPING_STEPS)) : left;
}

function formatsFor(cells: readonly string[], dateFormat?: string): readonly DateFormat[] {
  if (!dateFormat) return DATE_FORMATS;
  const hasLostZeros =
    /^(yyyy\.mm?|%y\.%m)$/i.test(dateFormat) && cells.every((cell) => parseDate(cell, YEAR_POINT_MONTH));
  return [hasLostZeros ? YEAR_POINT_MONTH : namedFormat(dateFormat)];
}

/** Reads a column of dates in the one format that fits all of it, and refuses where none does or two do. */
export function readDates(cells: readonly string[], placeOf: PlaceOf, dateFormat?: string): DateReading {
  const readings = formatsFor(cells, dateFormat).map((format) => readAs(format, cells));
  const [chosen, ...rivals] = plausible(readings.filter(({ dates }) => dates.length === cells.length));
  if (!chosen) {
    const { format, dates } = readings.reduce((best, next) => (next.dates.length > best.dates.length ? next : best));
    const at = dates.length;
    const expected = dateFormat
      ? ` in the dateFormat ${dateFormat}`
      : at
        ? ` like those above it (${format.name})`
        : '';
    const cure = 'Correct it, or give the right dateFormat, such as dd/MM/yyyy.';
    throw new InputError('BAD_DATE', `${placeOf(at)}: ${quoted(cells[at])} is not a date${expected}. ${cure}`);
  }
  for (const { format, dates } of rivals) {
    const at = dates.findIndex((date, i) => date !== chosen.dates[i]);
    if (at < 0) continue;
    const answers = [chosen, { format, dates }].map((reading) => ({
      value: reading.format.name,
      label: `${cells[at]} is ${DateTime.fromISO(reading.dates[at], { locale: 'en-GB' }).toFormat('d MMMM yyyy')}`,
    }));
    throw new InputError(
      'AMBIGUOUS_DATES',
      `${placeOf(at)}: ${quoted(cells[at])} may be ${chosen.dates[at]} or ${dates[at]}, and no other date settles it. ` +
        `Set dateFormat to ${chosen.format.name} or ${format.name}.`,
      { questions: [{ key: 'dateFormat', answers }] },
    );
  }
  return chosen;
}

/** Jan 04 may be January 2004 or 4 January. It is a day if the rows then lie much closer together. */
function refuseYearless({ cells, dates, format }: DateReading, placeOf: PlaceOf) {
  if (format.name !== 'MMM yyyy' || cells.some((cell) => /\d{4}/.test(cell))) return;
  const asMonths = [...new Set(dates)];
  const asDays = asMonths.flatMap(
    (date) => isoDate(LEAP_YEAR, Number(date.slice(5, 7)), Number(date.slice(2, 4))) ?? [],
  );
  const step = (some: string[]) => Math.abs(usualStep(some));
  if (asDays.length < asMonths.length || !(step(asDays) < step(asMonths) / 2)) return;
  throw new InputError(
    'AMBIGUOUS_DATES',
    `${placeOf(0)}: ${quoted(cells[0])} and the dates after it seem to be days with no year. Add the year to each. ` +
      'If the numbers are years, set dateFormat to MMM yy.',
  );
}

/** `readDates` for the rows of a table, which follow one another in time. */
export function readRowDates(cells: readonly string[], placeOf: PlaceOf, dateFormat?: string): DateReading {
  const reading = readDates(cells, placeOf, dateFormat);
  if (dateFormat === undefined) refuseYearless(reading, placeOf);
  return reading;
}
