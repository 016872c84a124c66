// What vendors call their columns, as `headerKey` spells them.
import { headerKey } from '../source/names.js';

export const words = (text: string): readonly string[] => text.trim().split(/\s+/);

const DATE = words(`date dates datum data fecha observationdate tradedate tradingdate pricedate datadate caldt dlycaldt
  datetime timestamp asofdate refdate day tag month period dt time year index 日期 日付 дата`);

/** The surest first. */
const SYMBOL = words(`permno symbol ticker tickers symbols tic asset sym isin ric cusip sedol code tscode stock security
  instrument fund secid assetid symbole simbolo company variable gvkey name id`);

const ADJUSTED = words(`adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice priceadjusted
  adjclosingprice adjustedclosingprice totreturnindexgrossdvds totalreturnindex`);

const CLOSE = words(`close closelast closeprice closingprice closing priceclose pxlast last lastprice zamkniecie schluss
  schlusskurs zuletzt cloture fermeture dernier cierre ultimo chiusura fechamento slotkoers 收盘 收盘价 終値 price prices prc prccd
  dlyprc nav settle kurs cours prix preis precio prezzo preco koers цена`);

/** Where a vendor gives one of these, its plain close is adjusted. */
const UNADJUSTED = words('unadjustedclose unadjclose closeunadj closeunadjusted unadjustedprice rawclose');

const RETURN = words('return returns ret totalreturn dlyret mthret dailyreturn monthlyreturn return% rendite change%');

const OTHER =
  words(`open high low volume vol openint openinterest change chg %change dividends dividend stocksplits splits
  capitalgains adjopen adjhigh adjlow adjvolume vwap turnover marketcap bid ask currency pxopen pxhigh pxlow pxvolume
  openprice highprice lowprice prevclose otwarcie najwyzszy najnizszy wolumen eroffnung eroffn erster hoch tief volumen
  ouverture ouv plushaut plusbas apertura maximo minimo massimo abertura maxima minima 开盘 最高 最低 成交量 始値 高値 安値
  откр макс мин sharesoutstanding totalnetassets`);

const FIELDS = new Set([...ADJUSTED, ...CLOSE, ...UNADJUSTED, ...RETURN, ...OTHER, 'value']);

/** The position of the header that comes first in `keys`, or −1. */
export function findHeader(headers: readonly string[], keys: readonly string[]): number {
  const present = headers.map(headerKey);
  return keys.map((key) => present.indexOf(key)).find((position) => position >= 0) ?? -1;
}

export const findDate = (headers: readonly string[]): number => findHeader(headers, DATE);

export const findSymbol = (headers: readonly string[]): number => findHeader(headers, SYMBOL);

/** Does the header name a fact about an asset, such as its volume, and not an asset? */
export const isField = (header: string): boolean => FIELDS.has(headerKey(header));

/** A helper column beside the dates. In capitals it may be a ticker. */
export const isCalendarPart = (header: string): boolean =>
  /^(time|year|quarter|month|week|weekday|day)$/i.test(header) && header !== header.toUpperCase();

export const isUnadjustedClose = (header: string): boolean => CLOSE.includes(headerKey(header));

/** The field with the traded price, where the one that holds the values is adjusted, an index or a return; else −1. */
export function findTraded(headers: readonly string[], value: string): number {
  const key = headerKey(value);
  if (UNADJUSTED.includes(key) || /^(px)?(open|high|low|bid|ask|vwap)(price)?$/.test(key)) return -1;
  return findHeader(headers, isUnadjustedClose(value) ? UNADJUSTED : [...UNADJUSTED, ...CLOSE]);
}

/** The field that holds the values: the one that the user names, or else the best for the kind of data. */
export function findValue(headers: readonly string[], { column, kind }: { column?: string; kind?: string }): number {
  if (column !== undefined) {
    const exact = headers.indexOf(column);
    return exact >= 0 ? exact : findHeader(headers, [headerKey(column)]);
  }
  const prices = [...ADJUSTED, ...CLOSE];
  return findHeader(headers, kind === 'returns' ? [...RETURN, 'value', ...prices] : [...prices, 'value']);
}

/** Is there a price or a return among the fields? */
export const namesValue = (fields: readonly string[]): boolean => findValue(fields, { kind: 'returns' }) >= 0;
