// What is sometimes wrong with a history that Yahoo sends as if it were sound.
import { counted } from '../../common/index.js';
import { daysBetween } from '../../data/index.js';
import type { PriceHistory } from './cache.js';

/** Yahoo corrects a few days of a history now and then. */
const CORRECTED_SHARE = 0.02;
const CORRECTED_DAYS = 10;

/** Only the latest price, though a longer history was asked for. */
export const isStub = ({ dates, from }: PriceHistory): boolean =>
  dates.length === 1 && daysBetween(from, dates[0]) > CORRECTED_DAYS;

/** Zeros at the end are a total loss. */
function lastImpossibleRow({ closes }: PriceHistory): number {
  const lastPositive = closes.findLastIndex((close) => close > 0);
  return closes.findLastIndex((close, i) => close < 0 || (close === 0 && i < lastPositive));
}

/** How a new download is worse than the cached one, if it is. */
export function shortfall(fresh: PriceHistory, cached: PriceHistory): string | undefined {
  const dates = new Set(fresh.dates);
  const lost = cached.dates.filter((date) => !dates.has(date)).length;
  const [first, last] = [fresh.dates[0], fresh.dates[fresh.dates.length - 1]];
  const isCut = daysBetween(cached.dates[0], first) > CORRECTED_DAYS || last < cached.dates[cached.dates.length - 1];
  if (!isStub(cached) && (isCut || lost > CORRECTED_SHARE * cached.dates.length))
    return `runs from ${first} to ${last} and lacks ${counted(lost, 'day')} of the cached one`;
  if (cached.adjusted && !fresh.adjusted) return 'has no adjusted closes';
  const spoiltUntil = (history: PriceHistory) => history.dates[lastImpossibleRow(history)] ?? '';
  // Final zeros are no total loss on days that had a price.
  const priced = new Set(cached.dates.filter((_, i) => cached.closes[i] > 0));
  const isSpoilt =
    (spoiltUntil(cached) === '' && spoiltUntil(fresh) >= cached.dates[0]) ||
    fresh.closes.some((close, i) => close === 0 && priced.has(fresh.dates[i]));
  return isSpoilt ? 'has prices that are not positive' : undefined;
}

/** Yahoo's adjustment for a very large dividend can take the earlier closes below zero. */
export function cureForImpossibleCloses(history: PriceHistory): string {
  const sound = history.dates.at(lastImpossibleRow(history) + 1);
  const remove = `remove ${history.symbol} from the symbols`;
  return `Yahoo's adjusted closes are sometimes wrong: ${sound ? `set from: ${sound}, when they become sound, or ${remove}` : remove}.`;
}
