// Dates that are written as one number: Excel's day numbers, Unix times and Shiller's months.
import { dateOfDay, DAY_MS, isoDate } from '../calendar/calendar.js';
import type { DateFormat } from './date-format.js';

export const EXCEL_DAY_OF_1970 = 25_569;

const counting = (name: string, pattern: RegExp, toDay: (count: string) => number, offset?: number): DateFormat => ({
  name,
  pattern,
  toIso: ([count]) => dateOfDay(Math.floor(toDay(count))),
  weak: true,
  clockOf: (cell) => {
    const day = toDay(cell);
    return { hour: Math.round(86_400 * (day - Math.floor(day))) / 3600, offset };
  },
});

export const EXCEL_DAYS = counting('Excel day numbers', /^[1-7]\d{4}(\.\d+)?$/, (n) => Number(n) - EXCEL_DAY_OF_1970);

/** The length of a count shows its unit, from 1973 on. Its last digits are cut as text, since 19 would be rounded. */
export const UNIX_TIMES = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'].map((unit, power) => {
  const pattern = new RegExp(`^(\\d{9,10})\\d{${3 * power}}(?:\\.\\d${power === 0 ? '+' : ''})?$`);
  const toDay = (count: string) => (1000 * Number(pattern.exec(count)?.[1])) / DAY_MS;
  return counting(`Unix ${unit} (UTC)`, pattern, toDay, 0);
});

/** Robert Shiller's year.month. As a number, October loses its zero: 1871.1 lies between 1871.09 and 1871.11. */
export const YEAR_POINT_MONTH: DateFormat = {
  name: 'yyyy.MM',
  pattern: /^((?:1[6-9]|2[01])\d\d)[.,](0[1-9]|1[0-2]?)$/,
  toIso: ([, year, month]) => isoDate(Number(year), Number(month.padEnd(2, '0'))),
  weak: true,
};
