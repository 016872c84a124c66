// Interest and inflation as rates of each row, so that a bootstrap can draw them with that row's returns.
import { dayNumber, daysBetween, knownOn, type Market, type NamedSeries } from '../data/index.js';
import { mean } from '../math/index.js';

const made = new WeakMap<NamedSeries, Float64Array>();

/**
 * For each row, the log growth of prices over its period, at the pace between the index's two latest known values. Drawing the
 * index's own jumps would give a history a random number of them. NaN before the second value, and once a value is overdue.
 */
export function inflationByRow(index: NamedSeries, { dates, origin }: Market): Float64Array {
  const known = made.get(index);
  if (known) return known;
  const readings = knownOn(index, dates[dates.length - 1]).history(index.columns[0]);
  let k = -1;
  const growth = Float64Array.from(dates, (date, row) => {
    const latest = knownOn(index, date).latestRow()?.date ?? '';
    while (readings.dates[k + 1] <= latest) k++;
    const start = dates[row - 1] ?? origin;
    if (k < 1 || !start) return NaN;
    const step = daysBetween(readings.dates[k - 1], readings.dates[k]);
    if (daysBetween(readings.dates[k], start) - index.delay > 2 * step) return NaN;
    return (Math.log(readings.values[k] / readings.values[k - 1]) * daysBetween(start, date)) / step;
  });
  made.set(index, growth);
  return growth;
}

/** The rates of the `rows`. A row without one gets the mean of those from `fromRow` on. */
export function drawnRates(rates: Float64Array, rows: readonly number[], fromRow: number): Float64Array {
  const usual = mean(rates.subarray(fromRow).filter((rate) => !Number.isNaN(rate)));
  return new Float64Array(rows.map((row) => (Number.isNaN(rates[row]) ? usual : rates[row])));
}

/** An index that grows by these log rates, with a value on each date. */
export function indexOf({ columns }: NamedSeries, growth: Float64Array, dates: readonly string[]): NamedSeries {
  let total = 0;
  const values = growth.map((rate) => 100 * Math.exp((total += rate)));
  return { kind: 'values', columns, days: new Float64Array(dates.map(dayNumber)), values, delay: 0 };
}
