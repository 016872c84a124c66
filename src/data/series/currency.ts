// Prices in the user's own money.
import { InputError } from '../../common/index.js';
import type { LoadedMarket } from '../market/load.js';
import type { NamedSeries } from '../market/market.js';
import { knownOn } from './as-of.js';

/** The exchange rate of one asset: a column of the series, or its inverse. */
export interface Conversion {
  readonly asset: number;
  readonly column: string;
  readonly isInverted: boolean;
  /** Where the study says so. */
  readonly place: string;
}

/** Multiplies each price by the latest known rate f, so that a return r becomes (1 + r)·fₜ/fₜ₋₁ − 1. */
export function inOwnCurrency(loaded: LoadedMarket, rates: NamedSeries, conversions: readonly Conversion[]) {
  const { assets, dates, origin } = loaded.market;
  const n = assets.length;
  const priceDates = origin === undefined ? dates : [origin, ...dates];
  const shift = priceDates.length - dates.length;
  const known = priceDates.map((date) => knownOn(rates, date));
  const closes = loaded.closes?.();
  const returns = loaded.market.returns.slice();
  const lastPrices = loaded.lastPrices?.slice();

  for (const { asset: j, column, isInverted, place } of conversions) {
    const hasReturn = (t: number) => t > 0 && t < dates.length && !Number.isNaN(returns[t * n + j]);
    const isNeeded = (k: number) => (closes ? closes[k * n + j] >= 0 : hasReturn(k) || hasReturn(k + 1));
    const rate = known.map((series, k) => {
      const value = series.latest(column);
      if (value > 0 || !isNeeded(k)) return isInverted ? 1 / value : value;
      const problem = `${assets[j]} has a price on ${priceDates[k]}, but ${column} ${Number.isNaN(value) ? 'has no known value' : `is ${value}`} then`;
      const cure = 'Give a positive rate for that date, or start later with data.from. Check any delay and maxAge too.';
      throw new InputError('NO_EXCHANGE_RATE', `${place}: ${problem}. ${cure}`);
    });
    for (let t = 0; t < dates.length; t++)
      returns[t * n + j] = (1 + returns[t * n + j]) * (rate[t + shift] / rate[t + shift - 1]) - 1;
    if (lastPrices?.[j]) lastPrices[j] *= rate[rate.length - 1];
  }
  return { ...loaded, market: { ...loaded.market, returns }, lastPrices };
}
