// Puts a series from elsewhere, such as an index or an interest rate, on a market's dates.
import { counted, type Warning } from '../common/index.js';
import { daysBetween, frequencyKey } from './calendar.js';
import { frequencyOfStep, periodDays, usualStep } from './frequency.js';
import type { Frequency, Market } from './market.js';
import type { Panel } from './panel.js';

/** The longest that holidays keep an exchange shut. */
const HOLIDAY_DAYS = 10;

export const frequencyOf = ({ dates }: Panel): Frequency => frequencyOfStep(usualStep(dates));

/** For each date, the last row on or before it, or −1. Keys that are periods match any day of a period. */
export function rowsAsOf(
  rows: readonly string[],
  dates: readonly string[],
  keyOf: (date: string) => string | number,
): number[] {
  let row = -1;
  return dates.map((date) => {
    const key = keyOf(date);
    while (row + 1 < rows.length && keyOf(rows[row + 1]) <= key) row++;
    return row;
  });
}

/** The last value known on each date; NaN before the first, and where the last is out of date. */
export function valuesAsOf(series: Panel, dates: readonly string[]): Float64Array {
  const mostDays = 2 * periodDays(frequencyOf(series)) + 31;
  const values = rowsAsOf(series.dates, dates, String).map((row, t) =>
    row >= 0 && daysBetween(series.dates[row], dates[t]) <= mostDays ? series.columns[0][row] : NaN,
  );
  return new Float64Array(values);
}

/** A series' return over each of the market's periods; NaN where it does not cover one. */
export function alignedReturns(series: Panel, market: Market): Float64Array {
  const [values] = series.columns;
  const frequency = frequencyOf(series);
  const daily = frequency === 'daily';
  // Two monthly series agree on the month, though one may end it on the 29th and the other on the 31st.
  const byPeriod = !daily && frequency === market.frequency;
  const keyOf = (date: string) => frequencyKey(date, byPeriod ? frequency : 'daily');
  const bounds = [market.origin ?? '', ...market.dates];
  const rows = [
    market.origin ? rowsAsOf(series.dates, [market.origin], keyOf)[0] : -1,
    ...rowsAsOf(series.dates, market.dates, keyOf),
  ];
  const slack = byPeriod ? 0 : daily ? HOLIDAY_DAYS : periodDays(frequency);
  const isCurrent = (k: number) => rows[k] >= 0 && keyOf(bounds[k]) - keyOf(series.dates[rows[k]]) <= slack;
  /** Returns need no row at the period's start, as long as their first follows it directly. */
  const startsInTime = (k: number) =>
    rows[k] < 0 &&
    (bounds[k] === '' || keyOf(series.dates[0]) - keyOf(bounds[k]) <= (byPeriod ? 1 : periodDays(frequency) + 3));

  return Float64Array.from(market.dates, (_, t) => {
    if (!isCurrent(t + 1)) return NaN;
    if (series.kind === 'prices') return isCurrent(t) ? values[rows[t + 1]] / values[rows[t]] - 1 : NaN;
    if (!isCurrent(t) && !startsInTime(t)) return NaN;
    // With no origin, the market's first period is the calendar period of its first date.
    const inPeriod = (row: number) =>
      bounds[t] !== '' ||
      frequencyKey(series.dates[row], market.frequency) === frequencyKey(bounds[1], market.frequency);
    const own = values.subarray(rows[t] + 1, rows[t + 1] + 1).filter((_, i) => inPeriod(rows[t] + 1 + i));
    return own.length === 0 ? 0 : own.reduce((total, value) => (1 + total) * (1 + value) - 1);
  });
}

/** Warns of the dates on which a daily series has no value, so that its last one stands. */
export function carriedDates(series: Panel, dates: readonly string[]): Warning[] {
  const own = new Set(series.dates);
  const lacking = dates.filter((date) => !own.has(date) && date > series.dates[0]);
  if (lacking.length === 0 || frequencyOf(series) !== 'daily') return [];
  const [[asset], [date]] = [series.assets, lacking];
  const message = `${asset} has no value on ${counted(lacking.length, 'date')} of the study, first on ${date}. Its last one is carried.`;
  return [{ code: 'GAP_FILLED', message, asset, date }];
}
