// Rows may come in any order. But where they are nearly in order, the exceptions give away dates that are wrong.
import { InputError, type Warning } from '../../common/index.js';

export type PlaceOf = (index: number) => string;

/** Fewer dates than this could fall into order by chance. */
const FEWEST_TO_SHOW_ORDER = 15;

const isOrdered = (dates: readonly string[]): boolean =>
  dates.every((date, i) => i === 0 || date >= dates[i - 1]) ||
  dates.every((date, i) => i === 0 || date <= dates[i - 1]);

const swapDayAndMonth = (date: string): string =>
  date.slice(8) > '12' ? date : `${date.slice(0, 4)}-${date.slice(8)}-${date.slice(5, 7)}`;

/** A spreadsheet that opens another country's dates swaps day and month where it can, and leaves the rest as text. */
function refuseSwapped(dates: readonly string[], placeOf: PlaceOf): void {
  const distinct = [...new Set(dates)];
  if (distinct.length < FEWEST_TO_SHOW_ORDER || isOrdered(distinct) || !isOrdered(distinct.map(swapDayAndMonth)))
    return;
  const at = dates.findIndex((date) => date !== swapDayAndMonth(date));
  throw new InputError(
    'SWAPPED_DATES',
    `${placeOf(at)}: the date reads as ${dates[at]}, but the order of the rows says ${swapDayAndMonth(dates[at])}. ` +
      'A spreadsheet seems to have swapped day and month wherever the day is 12 or less. Use the file as it was before that.',
  );
}

/** With two-digit years, a history that starts before 1950 would have its oldest rows sorted last. */
function refuseWrappedCentury(dates: readonly string[], placeOf: PlaceOf): void {
  const at = dates.findIndex((date, i) => date.startsWith('2049') && [dates[i - 1], dates[i + 1]].some(isIn1950));
  if (at < 0) return;
  throw new InputError(
    'AMBIGUOUS_DATES',
    `${placeOf(at)}: the date reads as ${dates[at]}, next to one in 1950. Two-digit years run from 1950 to 2049, so ` +
      'save the file with four-digit years.',
  );
}

const isIn1950 = (date?: string) => date?.startsWith('1950');

/** The one row that spoils the order of all the others, as a mistyped year does. */
function strayRow(dates: readonly string[]): number | undefined {
  const ascends = dates[0] < dates[dates.length - 1];
  const turn = dates.findIndex((date, i) => i > 0 && (ascends ? date < dates[i - 1] : date > dates[i - 1]));
  return [turn, turn - 1].find((row) => row > 0 && row < dates.length - 1 && isOrdered(dates.toSpliced(row, 1)));
}

export function checkDateOrder(dates: readonly string[], placeOf: PlaceOf): Warning[] {
  if (isOrdered(dates)) return [];
  refuseSwapped(dates, placeOf);
  refuseWrappedCentury(dates, placeOf);
  const row = dates.length < FEWEST_TO_SHOW_ORDER ? undefined : strayRow(dates);
  if (row === undefined) return [];
  const message = `${placeOf(row)} is dated ${dates[row]}, between ${dates[row - 1]} and ${dates[row + 1]}. It is moved to that date: check it.`;
  return [{ code: 'STRAY_DATE', message, date: dates[row] }];
}
