// Dates as a study or a program gives them: text, or `Date` objects.
import { z } from 'zod';

export type DateInput = string | Date;

const isDate = (value: unknown): value is Date => value instanceof Date;
const startsLocalDay = (date: Date) => +date === +new Date(date.getFullYear(), date.getMonth(), date.getDate());
const startsDay = (date: Date) => startsLocalDay(date) || date.toISOString().endsWith('T00:00:00.000Z');
const isValid = (date: Date) => !Number.isNaN(+date);

/** `new Date(2010, 0, 31)` is a local midnight and `new Date('2010-01-31')` one in UTC, and both mean that day. */
export function dayOf(date: DateInput): string {
  if (!isDate(date)) return date;
  if (!isValid(date)) return String(date);
  const day = startsLocalDay(date) ? new Date(Date.UTC(date.getFullYear(), date.getMonth(), date.getDate())) : date;
  return day.toISOString().slice(0, 10);
}

/** Where any has a time of day, all keep theirs, in UTC: one that falls on a local midnight does so by chance. */
function asText(dates: readonly DateInput[]): readonly string[] {
  if (!Array.isArray(dates)) return dates as readonly string[];
  const areDays = dates.filter(isDate).filter(isValid).every(startsDay);
  return dates.map((date: DateInput) => (!areDays && isDate(date) && isValid(date) ? date.toISOString() : dayOf(date)));
}

export const dateSchema = z.preprocess(dayOf, z.iso.date('must be a date written as yyyy-MM-dd, such as 2003-01-31'));

/** The dates of rows, whose format is settled when they are read. */
export const rowDatesSchema = z.preprocess(asText, z.array(z.string()).readonly());
