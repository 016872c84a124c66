// From bars within a day to one value for each date.
import type { SourceColumn } from '../source/column.js';

/** For each date that has values at several times, their positions in order of time. */
function barsByDate({ dates, values }: SourceColumn, times: Float64Array): number[][] {
  const byDate = new Map<string, number[]>(dates.map((date) => [date, []]));
  dates.forEach((date, i) => Number.isNaN(values[i]) || byDate.get(date)?.push(i));
  const days = [...byDate.values()].filter((own) => own.some((i) => times[i] !== times[own[0]]));
  // Two values for one time are left as they are, to be refused as a conflict.
  const conflicts = (own: number[]) =>
    own.some((i, k) => k > 0 && times[i] === times[own[k - 1]] && values[i] !== values[own[k - 1]]);
  return days.map((own) => own.sort((a, b) => times[a] - times[b])).filter((own) => !conflicts(own));
}

function closesOf(column: SourceColumn, times: Float64Array, kind: string, unit?: string): SourceColumn {
  const { percentSigns, tradedPrice } = column;
  const days = barsByDate(column, times);
  if (days.length === 0) return column;
  const values = column.values.slice();
  const scaleOf = (i: number) => (unit === 'percent' || percentSigns?.[i] ? 100 : 1);
  for (const bars of days) {
    const last = bars[bars.length - 1];
    if (kind === 'returns') {
      const growths = bars.filter((i, k) => times[i] !== times[bars[k + 1]]).map((i) => 1 + values[i] / scaleOf(i));
      // What is not a return stays too, to be refused by its place.
      if (!growths.every((growth) => growth >= 0 && growth < Infinity)) continue;
      values[last] = scaleOf(last) * (growths.reduce((total, growth) => total * growth) - 1);
    }
    for (const i of bars.slice(0, -1)) values[i] = NaN;
  }
  return { ...column, values, tradedPrice: tradedPrice && ((i) => (Number.isNaN(values[i]) ? NaN : tradedPrice(i))) };
}

/** Keeps each date's last price, or compounds its returns. */
export function dailyCloses(
  columns: readonly SourceColumn[],
  kind: string,
  unit: string | undefined,
  detected: string[],
) {
  const calendars = [...new Set(columns.map(({ dates }) => dates))];
  const repeating = new Set(calendars.filter((dates) => new Set(dates).size < dates.length));
  const daily = columns.map((column) =>
    column.times && repeating.has(column.dates) ? closesOf(column, column.times(), kind, unit) : column,
  );
  if (daily.some((column, j) => column !== columns[j]))
    detected.push(
      `Intraday rows: ${kind === 'returns' ? "each date's returns are compounded" : "each date's last value is used"}.`,
    );
  return daily;
}
