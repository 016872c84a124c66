// Puts a series from elsewhere, such as an index or an interest rate, on a market's dates.
import { counted, InputError, type Warning } from '../../common/index.js';
import { daysBetween, frequencyKey, rowsAsOf, weekday } from '../calendar/calendar.js';
import { frequencyOf, isFiner, periodDays } from '../calendar/frequency.js';
import { periodStartsOf } from '../calendar/period-starts.js';
import type { LoadedMarket } from '../market/load.js';
import type { Market } from '../market/market.js';
import { dailyCloses } from '../panel/intraday.js';
import { buildPanel, groupByAsset, type DataPanel, type PanelOptions } from '../panel/panel.js';
import { atPeriodEnds, closingDays, type DatedColumns } from '../panel/start-dated.js';
import type { DatedTable } from '../source/column.js';
import type { SeriesOptions } from './series-schema.js';

/** The longest that holidays keep an exchange shut. */
const HOLIDAY_DAYS = 10;
const SAMPLE_ASSETS = 4;

/** The last value known on each date; NaN before the first, and where the last is out of date. */
export function valuesAsOf(series: DataPanel, dates: readonly string[]): Float64Array {
  const mostDays = 2 * periodDays(frequencyOf(series.dates)) + 31;
  const values = rowsAsOf(series.dates, dates).map((row, t) =>
    row >= 0 && daysBetween(series.dates[row], dates[t]) <= mostDays ? series.columns[0][row] : NaN,
  );
  return new Float64Array(values);
}

/** A series' return over each of the market's periods; NaN where it does not cover one. */
export function alignedReturns(series: DataPanel, market: Market): Float64Array {
  const [values] = series.columns;
  const frequency = frequencyOf(series.dates);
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

/**
 * Weekly or monthly rows are matched by period, so a series may end its periods later than the market does: on Fridays
 * against Wednesdays. This gives, for each of the market's dates, by how many days. A weekend or the odd holiday counts as none.
 */
export function daysLater(series: DataPanel, { dates, frequency }: Market): number[] {
  if (frequency === 'daily' || frequencyOf(series.dates) !== frequency) return dates.map(() => 0);
  const rows = rowsAsOf(series.dates, dates, (date) => frequencyKey(date, frequency));
  const gaps = rows.map((row, t) => (row < 0 ? 0 : Math.max(0, daysBetween(dates[t], series.dates[row]))));
  const weekdays = gaps.map((gap, t) => weekdaysAfter(dates[t], gap));
  const isRule = weekdays.filter(Boolean).length > rows.filter((row) => row >= 0).length / 2;
  // The data may also stop within their last period.
  return gaps.map((gap, t) => (weekdays[t] > (isRule ? 0 : t === dates.length - 1 ? 1 : Infinity) ? gap : 0));
}

const weekdaysAfter = (date: string, days: number): number =>
  Array.from({ length: Math.max(0, days) }, (_, k) => (weekday(date) + k) % 7).filter((day) => day < 5).length;

/** Whether a series of the market's frequency usually ends its periods earlier. The 1st of a month only names that month. */
export function endsEarlier(series: DataPanel, { dates, frequency }: Market): boolean {
  if (frequency === 'daily' || frequencyOf(series.dates) !== frequency) return false;
  if (series.dates.every((date) => date.endsWith('-01'))) return false;
  const endOf = new Map(dates.map((date) => [frequencyKey(date, frequency), date]));
  const early = series.dates.flatMap((date) => {
    const end = endOf.get(frequencyKey(date, frequency));
    return end ? weekdaysAfter(date, daysBetween(date, end)) > 0 : [];
  });
  return early.filter(Boolean).length > early.length / 2;
}

/** Warns of the dates on which a daily series has no value, so that its last one stands. */
export function carriedDates(series: DataPanel, dates: readonly string[]): Warning[] {
  const own = new Set(series.dates);
  const lacking = dates.filter((date) => !own.has(date) && date > series.dates[0]);
  if (lacking.length === 0 || frequencyOf(series.dates) !== 'daily') return [];
  const [[asset], [date]] = [series.assets, lacking];
  const message = `${asset} has no value on ${counted(lacking.length, 'date')} of the study, first on ${date}. Its last one is carried.`;
  return [{ code: 'GAP_FILLED', message, asset, date }];
}

/** A few of the assets, after resampling unless that would hide how they are dated. */
function sampleOf({ market: { assets, dates, returns }, observed }: LoadedMarket): DatedColumns {
  if (periodStartsOf(observed.columns[0].dates))
    return { ...observed, columns: observed.columns.slice(0, SAMPLE_ASSETS) };
  const columns = assets.slice(0, SAMPLE_ASSETS).map((name, j) => {
    return { name, source: name, dates, values: Float64Array.from(dates, (_, t) => returns[t * assets.length + j]) };
  });
  return { columns, kind: 'returns' };
}

/** The series and the market, each dated by the ends of its periods where the other needs that. */
export function meeting(
  table: DatedTable,
  options: Pick<SeriesOptions, 'datedAt'> & { file?: unknown },
  reading: PanelOptions,
  loaded: LoadedMarket,
) {
  const datedAt = options.datedAt ?? (options.file === undefined ? loaded.options.datedAt : undefined);
  const columns = loaded.options.frequency
    ? dailyCloses(table.columns, reading.kind, reading.unit, table.detected)
    : table.columns;
  const side = { columns, kind: reading.kind, datedAt };
  const moved = atPeriodEnds(side, sampleOf(loaded), table);
  const closing = closingDays(loaded.observed, { ...side, columns: moved }, table);
  const closeOf = (date: string) => closing.get(date) ?? date;
  const { dates, origin } = loaded.market;
  return {
    series: buildPanel(groupByAsset(moved), reading),
    market: { ...loaded.market, dates: dates.map(closeOf), origin: origin && closeOf(origin) },
  };
}

export function checkCovered(
  values: Float64Array,
  firstRow: number,
  series: DataPanel,
  { dates }: Market,
  key: string,
): void {
  const row = values.findIndex((value, t) => t >= firstRow && Number.isNaN(value));
  if (row < 0) return;
  throw new InputError(
    'SERIES_TOO_SHORT',
    `${key}: ${series.assets[0]} does not cover ${dates[row]}. It runs from ${series.dates[0]} to ${series.dates.at(-1)}, and ` +
      `is needed from ${dates[firstRow]} to ${dates.at(-1)}. Use a fuller series, or shorten the study with start or data.to.`,
  );
}

/** A series of returns or prices must be at least as frequent as the study. */
export function checkFrequency(market: Market, series: DataPanel, key: string): void {
  const frequency = frequencyOf(series.dates);
  if (isFiner(market.frequency, frequency)) {
    const problem = `${series.assets[0]} is ${frequency}, and the study is ${market.frequency}`;
    throw new InputError(
      'FREQUENCY_TOO_FINE',
      `${key}: ${problem}. Use a ${market.frequency} series, or set data.frequency: ${frequency}.`,
    );
  }
}

/** `alignedReturns`, refused unless they cover the market after `firstRow`. */
export function returnsOn(market: Market, series: DataPanel, firstRow: number, key: string): Float64Array {
  checkFrequency(market, series, key);
  const returns = alignedReturns(series, market);
  checkCovered(returns, firstRow + 1, series, market, key);
  return returns;
}
