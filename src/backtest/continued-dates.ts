import { dateOfDay, dayNumber, frequencyKey, isoDate, periodKey, type Market } from '../data/index.js';

const MONTHS_IN = { monthly: 1, quarterly: 3, yearly: 12 };

const made = new WeakMap<Market['dates'], string[]>();

/**
 * The market's first `count` dates. Past its last one its calendar repeats, moved on by whole weeks or months, so that a
 * year keeps its number of rows. Plain weekdays would have no holidays, and so earn 261 returns a year in place of 252.
 */
export function continuedDates(market: Market, count: number): string[] {
  const dates = made.get(market.dates) ?? [...market.dates];
  made.set(market.dates, dates);
  for (let cycles = 1; dates.length < count; cycles++) {
    const move = moverOf(market, cycles);
    for (const date of market.dates.slice(1).map(move)) if (date > dates[dates.length - 1]) dates.push(date);
  }
  return dates.slice(0, count);
}

/** Moves a date on by a multiple of the time that the market spans. */
function moverOf({ dates, frequency }: Market, cycles: number): (date: string) => string {
  const spanned = (keyOf: (date: string) => number) =>
    cycles * Math.max(1, keyOf(dates[dates.length - 1]) - keyOf(dates[0]));
  if (frequency === 'daily' || frequency === 'weekly') {
    const weeks = spanned((date) => periodKey(date, 'week'));
    return (date) => dateOfDay(dayNumber(date) + 7 * weeks);
  }
  const months = MONTHS_IN[frequency] * spanned((date) => frequencyKey(date, frequency));
  return (date) => {
    const key = periodKey(date, 'month') + months;
    const [year, month] = [Math.floor(key / 12), (key % 12) + 1];
    return isoDate(year, month, Number(date.slice(8))) ?? (isoDate(year, month) as string);
  };
}
