// `currency` and `inflation`: what the study's money is.
import { priceLevelOn } from '../../backtest/index.js';
import { listed, suggest, type Warning } from '../../common/index.js';
import {
  daysBetween,
  inOwnCurrency,
  knownOn,
  nameKey,
  type History,
  type LoadedMarket,
  type NamedSeries,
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
  { inflation, flows }: Pick<ParsedStudy, 'inflation' | 'flows'>,
  { market: { dates }, series: all }: History,
  firstRow: number,
  document: StudyDocument,
): { priceIndex?: (number | null)[]; warnings: Warning[] } {
  const indexed = flows.findIndex((flow) => flow.indexed);
  const refuseFlow = (problem: string) => document.refusal(['flows', indexed, 'indexed'], problem, 'NO_PRICE_INDEX');
  if (!inflation && indexed >= 0)
    throw refuseFlow('needs a price index. Add one, as in series: { cpi: cpi.csv } and inflation: { series: cpi }.');
  if (!inflation) return { warnings: [] };
  const series = findValues(inflation.series, all, ['inflation', 'series'], document);
  const refusal = (problem: string) => document.refusal(['inflation', 'series'], `is ${inflation.series}, ${problem}`);
  if (series.columns.length > 1)
    throw refusal(`which has the columns ${listed(series.columns)}. Pick the price index with that series' assets.`);
  const lowest = series.values.reduce((least, value) => (value < least ? value : least), Infinity);
  if (lowest <= 0)
    throw refusal(`which has the value ${lowest}. Give the level of a price index, not its rate of change.`);
  const priceIndex = dates.map((date) => priceLevelOn(series, date) || null);
  const gap = priceIndex.indexOf(null, firstRow);
  if (indexed >= 0 && gap >= 0 && gap < dates.length - 1)
    throw refuseFlow(
      `needs the price index ${inflation.series} on ${dates[gap]}, but ${whyUnknown(series, dates[gap])}`,
    );
  const date = dates[[firstRow, dates.length - 1].find((row) => priceIndex[row] === null) ?? -1];
  const message = `The price index ${inflation.series} has no known value on ${date}, so there is no real growth rate.`;
  if (date) return { priceIndex, warnings: [{ code: 'NO_PRICE_INDEX', message, date }] };
  return { priceIndex, warnings: indexed >= 0 ? staleIndex(inflation.series, series, dates[dates.length - 1]) : [] };
}

const latestReading = (index: NamedSeries, date: string) => knownOn(index, date).history(index.columns[0]).dates.at(-1);

function whyUnknown(index: NamedSeries, date: string): string {
  const latest = latestReading(index, date);
  return latest
    ? `its latest value, of ${latest}, is older than its maxAge of ${index.maxAge} days. Add a newer one, or raise maxAge.`
    : `none of its values is known by then${index.delay > 0 ? `, with its delay of ${index.delay} days` : ''}. Add an earlier one, or set a later start.`;
}

/** Even a yearly index has a newer value within these days. */
const STALE_DAYS = 400;

function staleIndex(name: string, index: NamedSeries, lastDate: string): Warning[] {
  const date = latestReading(index, lastDate) ?? lastDate;
  const message = `The price index ${name} stops on ${date}, so indexed flows do not rise from then to ${lastDate}. Add its later values.`;
  return daysBetween(date, lastDate) > STALE_DAYS + index.delay ? [{ code: 'OLD_PRICE_INDEX', message, date }] : [];
}
