// Series for charts.
// `returns[k]` runs from `dates[k]` to `dates[k + 1]`, and may stop short where a strategy ended.
import type { Track } from '../backtest/index.js';
import { daysBetween } from '../data/index.js';
import { momentsOf, NEGLIGIBLE_STDEV } from '../math/index.js';
import { annualRatio, covarianceBetween, defined, subtract, type MeanAndStdev } from './arithmetic.js';

/** A run of consecutive returns, from `start` up to but without `end`. */
export interface Span {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** The time-weighted returns of a track. Nobody loses more than everything. */
export function returnsOf({ periods }: Track, kind: 'netReturn' | 'grossReturn' = 'netReturn'): Float64Array {
  const returns = periods[kind].slice();
  for (let k = 0; k < returns.length; k++) if (returns[k] < -1) returns[k] = -1;
  return returns;
}

/** What one unit is worth on each date: one more value than there are returns. */
export function growthSeries(returns: ArrayLike<number>): number[] {
  const growth = [1];
  for (let k = 0; k < returns.length; k++) growth.push(growth[k] * (1 + returns[k]));
  return growth;
}

/** The fall from the highest value so far on each date, as a positive fraction. The start is the first peak. */
export function drawdownSeries(returns: ArrayLike<number>): number[] {
  const depths = growthSeries(returns);
  for (let k = 0, peak = 1; k < depths.length; k++) {
    peak = Math.max(peak, depths[k]);
    depths[k] = 1 - depths[k] / peak;
  }
  return depths;
}

/** On each date, the yearly Sharpe ratio of the `window` returns that end on it; null until there are so many. */
export const rollingSharpe = (
  returns: ArrayLike<number>,
  riskFree: ArrayLike<number>,
  window: number,
  periodsPerYear: number,
) => rolling(subtract(returns, riskFree), window, (moments) => annualRatio(moments, periodsPerYear));

/** On each date, the CAGR of the `window` returns that end on it; null until there are so many. */
export function rollingCagr(returns: ArrayLike<number>, window: number, periodsPerYear: number): (number | null)[] {
  const growth = growthSeries(returns);
  return growth.map((value, k) =>
    k < window ? null : defined((value / growth[k - window]) ** (periodsPerYear / window) - 1),
  );
}

/** On each date, the yearly volatility of the `window` returns that end on it; null until there are so many. */
export const rollingVolatility = (returns: ArrayLike<number>, window: number, periodsPerYear: number) =>
  rolling(Float64Array.from(returns), window, ({ stdev }) => defined(stdev * Math.sqrt(periodsPerYear)));

/** Sliding sums that have cancelled to this share of all that passed through them have too few digits left. */
const CANCELLED = 1e-7;

function rolling(
  values: Float64Array,
  window: number,
  measure: (moments: MeanAndStdev) => number | null,
): (number | null)[] {
  const figures = new Array<number | null>(values.length + 1).fill(null);
  let total = 0;
  let squares = 0;
  let allSquares = 0;
  for (let end = 1; end <= values.length; end++) {
    const entering = values[end - 1];
    const leaving = end > window ? values[end - 1 - window] : 0;
    total += entering - leaving;
    squares += entering * entering - leaving * leaving;
    allSquares += entering * entering;
    if (end < window) continue;
    const deviations = squares - (total * total) / window;
    const stdev = Math.sqrt(deviations / (window - 1));
    const isSound = deviations > CANCELLED * allSquares && stdev >= NEGLIGIBLE_STDEV;
    figures[end] = measure(isSound ? { mean: total / window, stdev } : momentsOf(values.subarray(end - window, end)));
  }
  return figures;
}

/** The returns of each calendar year ("2008") or month ("2008-09"). A return belongs to the date on which it ends. */
export function calendarSpans(dates: readonly string[], unit: 'year' | 'month'): Span[] {
  const nameOf = (k: number) => dates[k + 1]?.slice(0, unit === 'year' ? 4 : 7);
  const spans: Span[] = [];
  for (let start = 0, end = 1; end < dates.length; end++) {
    if (nameOf(end) === nameOf(start)) continue;
    spans.push({ name: nameOf(start), start, end });
    start = end;
  }
  return spans;
}

/** A year of weekly data may have only 51 weeks and a few days. */
const DAYS_OF_A_WHOLE_YEAR = 358;

/** The calendar years that the dates cover, without a partial first or last one. */
export const wholeYears = (dates: readonly string[]): Span[] =>
  calendarSpans(dates, 'year').filter(
    ({ start, end }) => daysBetween(dates[start], dates[end]) >= DAYS_OF_A_WHOLE_YEAR,
  );

/** The compounded return of each calendar year or month; null where the returns stop short of it, except by ruin. */
export function calendarReturns(
  returns: ArrayLike<number>,
  dates: readonly string[],
  unit: 'year' | 'month',
): { name: string; value: number | null }[] {
  return calendarSpans(dates, unit).map(({ name, start, end }) => {
    let growth = 1;
    for (let k = start; k < Math.min(end, returns.length); k++) growth *= 1 + returns[k];
    return { name, value: end <= returns.length || growth === 0 ? defined(growth - 1) : null };
  });
}

/** Pearson's correlation of each pair, over the periods that both have; null where either is constant. */
export function correlationMatrix(series: readonly ArrayLike<number>[]): (number | null)[][] {
  const columns = series.map((returns) => Float64Array.from(returns));
  const matrix = columns.map(() => new Array<number | null>(columns.length).fill(null));
  columns.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      const b = columns[j];
      matrix[i][j] = matrix[j][i] = correlationOf(a.subarray(0, b.length), b.subarray(0, a.length));
    }
  });
  return matrix;
}

export function correlationOf(a: Float64Array, b: Float64Array): number | null {
  const value = defined(covarianceBetween(a, b) / (momentsOf(a).stdev * momentsOf(b).stdev));
  return value === null ? null : Math.max(-1, Math.min(1, value));
}
