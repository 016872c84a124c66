// `currency` and `inflation`: what the study's money is.
import { listed, suggest, type Warning } from '../../common/index.js';
import {
  inOwnCurrency,
  knownOn,
  nameKey,
  type History,
  type LoadedMarket,
  type SeriesByName,
} from '../../data/index.js';
import type { StudyDocument } from '../document/document.js';
import type { ParsedStudy } from '../schema/schema.js';
import { findAsset, findValues } from './find-names.js';

export function converted(
  loaded: LoadedMarket,
  currency: NonNullable<ParsedStudy['currency']>,
  all: SeriesByName | undefined,
  document: StudyDocument,
): LoadedMarket {
  const rates = findValues(currency.series, all, ['currency', 'series'], document);
  const conversions = Object.entries(currency.assets).map(([name, written]) => {
    const path = ['currency', 'assets', name];
    const column = written.replace(/^1\s*\/\s*/, '');
    const asset = findAsset(name, loaded.market.assets, path, document);
    if (rates.columns.some((one) => nameKey(one) === nameKey(column)))
      return { asset, column, isInverted: column !== written, place: document.place(path) };
    const problem = `is "${written}", but the series ${currency.series} has no column "${column}".`;
    throw document.refusal(path, `${problem} ${suggest(column, rates.columns)}`, 'UNKNOWN_COLUMN');
  });
  return inOwnCurrency(loaded, rates, conversions);
}

/** The price index as it was known on each of the market's dates, and a warning if that leaves no real growth. */
export function priceIndexOf(
  inflation: ParsedStudy['inflation'],
  { market: { dates }, series: all }: History,
  firstRow: number,
  document: StudyDocument,
): { priceIndex?: (number | null)[]; warnings: Warning[] } {
  if (!inflation) return { warnings: [] };
  const series = findValues(inflation.series, all, ['inflation', 'series'], document);
  const refusal = (problem: string) => document.refusal(['inflation', 'series'], `is ${inflation.series}, ${problem}`);
  if (series.columns.length > 1)
    throw refusal(`which has the columns ${listed(series.columns)}. Pick the price index with that series' assets.`);
  const lowest = series.values.reduce((least, value) => (value < least ? value : least), Infinity);
  if (lowest <= 0)
    throw refusal(`which has the value ${lowest}. Give the level of a price index, not its rate of change.`);
  const priceIndex = dates.map((date) => knownOn(series, date).latest(series.columns[0]) || null);
  const date = dates[[firstRow, dates.length - 1].find((row) => priceIndex[row] === null) ?? -1];
  const message = `The price index ${inflation.series} has no known value on ${date}, so there is no real growth rate.`;
  return { priceIndex, warnings: date ? [{ code: 'NO_PRICE_INDEX', message, date }] : [] };
}
