// A session that begins at midnight east of Greenwich begins the evening before in UTC. This gives it its date back.
import { DateTime } from 'luxon';
import { dateOfDay, DAY_MS, dayNumber, weekday } from '../calendar/calendar.js';
import type { ReadingNotes } from '../source/column.js';
import type { Clock } from './date-format.js';
import { clockOf } from './date-formats.js';
import type { DateReading } from './dates.js';

/** The dates of all the rows, for an asset that has values in some. */
export type SessionDates = (ownRows: () => readonly number[]) => readonly string[];

type SessionDay = 'next day' | 'as written' | 'unsure';

const [THURSDAY, FRIDAY, SUNDAY] = [4, 5, 7];
const FEWEST_ROWS = 3;

export const rowsWithValues = (values: Float64Array): number[] =>
  [...values.keys()].filter((row) => !Number.isNaN(values[row]));

const nextDay = (date: string) => dateOfDay(dayNumber(date) + 1);

/** Could it be midnight, or an exchange's opening, on the next day further east? A stamp in an eastern zone is at home. */
const isEvening = (clock?: Clock): clock is Clock =>
  clock !== undefined &&
  (clock.offset ?? 0) <= 0 &&
  clock.hour >= 11 &&
  clock.hour % (clock.hour < 18 ? 1 : 0.25) === 0;

/** Exchanges that trade from Sunday to Thursday close in the afternoon, and Riyadh at noon in UTC. */
const isAfterHours = ({ hour, offset }: Clock) => (offset === 0 ? hour !== 12 : hour >= 18);

/** New York closes at 20:00 in UTC in summer, and at 21:00 in winter. */
const closeInNewYork = (clocks: readonly Clock[]) =>
  [20, 21].every((close) => clocks.some(({ hour }) => hour === close));

/** Undefined where the days are too few to tell. */
function judge(dates: readonly string[], clocks: readonly Clock[]): SessionDay | undefined {
  const count = (day: number) => dates.filter((date) => weekday(date) === day).length;
  const [thursdays, fridays, sundays] = [THURSDAY, FRIDAY, SUNDAY].map(count);
  const isEnough = dates.length >= FEWEST_ROWS;
  const allPrecede = (days: number) => dates.every((date) => dateOfDay(dayNumber(date) + days).endsWith('-01'));
  // Weeks dated Friday, and months dated their first or last day.
  const areLabels = isEnough && (thursdays > 0.75 * dates.length || allPrecede(1) || allPrecede(2));
  if (areLabels && closeInNewYork(clocks)) return 'as written';
  // A few Fridays may be special sessions on a Saturday.
  if (sundays > 3 * fridays || (areLabels && clocks.every(({ offset }) => offset === 0)))
    return clocks.some(isAfterHours) ? 'next day' : 'unsure';
  return fridays > 0 ? 'as written' : undefined;
}

/** Cells repeat in a long table, so each is worked out once. */
function byCell<T>(cells: readonly string[], work: (row: number) => T): T[] {
  const known = new Map<string, T>();
  return cells.map((cell, row) => {
    if (!known.has(cell)) known.set(cell, work(row));
    return known.get(cell) as T;
  });
}

/** Each row's time in days since 1970, by which the rows of one date are put in order. */
export function timesOf({ cells, dates, format }: DateReading): Float64Array {
  const hours = byCell(cells, (row) => {
    const { hour = 0, offset = 0 } = clockOf(cells[row], format) ?? {};
    return hour - offset;
  });
  return Float64Array.from(dates, (date, row) => dayNumber(date) + hours[row] / 24);
}

function inZone(date: string, clock: Clock | undefined, zone: string): string {
  if (!clock) return date;
  const instant = Math.round(DAY_MS * (dayNumber(date) + (clock.hour - (clock.offset ?? 0)) / 24));
  return DateTime.fromMillis(instant, { zone, locale: 'en-US' }).toISODate() ?? date;
}

/** Without a `timeZone` each asset is judged by its own rows, as one table may hold several exchanges. */
export function sessionDates(
  source: string,
  { cells, dates, format }: DateReading,
  timeZone: string | undefined,
  { detected, warnings }: ReadingNotes,
): SessionDates {
  if (!format.clockOf && cells.every((cell) => cell.length <= 10)) return () => dates;
  const clocks = byCell(cells, (row) => clockOf(cells[row], format));
  if (clocks.every((clock) => !clock?.hour)) return () => dates;
  if (timeZone !== undefined) {
    const local = byCell(cells, (row) => inZone(dates[row], clocks[row], timeZone));
    detected.push(`times read in ${timeZone}`);
    return () => local;
  }
  if (!clocks.some(isEvening)) return () => dates;

  const verdictOn = (rows: readonly number[]) => {
    const evenings = rows.filter((row) => isEvening(clocks[row]));
    const own = evenings.map((row) => clocks[row]).filter(isEvening);
    return own.length === 0 ? 'as written' : judge([...new Set(evenings.map((row) => dates[row]))], own);
  };
  const overall = verdictOn([...dates.keys()]);
  const restored = byCell(cells, (row) => (isEvening(clocks[row]) ? nextDay(dates[row]) : dates[row]));
  const reported = new Set<SessionDay | undefined>();
  return (ownRows) => {
    const verdict = verdictOn(ownRows()) ?? overall;
    if (verdict === 'next day' && !reported.has(verdict))
      detected.push('evening times taken as the next day further east (set timeZone to read them otherwise)');
    if (verdict === 'unsure' && !reported.has(verdict)) {
      const problem = `${source} has times that may be midnight of the next day in Asia or the Pacific`;
      const message = `${problem}. The dates are taken as written: set timeZone to the exchange's, such as Asia/Tokyo.`;
      warnings.push({ code: 'UNCLEAR_TIME_ZONE', message });
    }
    reported.add(verdict);
    return verdict === 'next day' ? restored : dates;
  };
}
