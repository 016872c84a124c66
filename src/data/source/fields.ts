// What vendors call their columns, as `headerKey` spells them.
import { headerKey } from './names.js';

export const words = (text: string): readonly string[] => text.trim().split(/\s+/).map(headerKey);

const DATE = words(`date dates datum data fecha observationdate tradedate tradingdate pricedate datadate caldt dlycaldt
  mthcaldt trddt navdate opentime datetime timestamp asofdate refdate day tag month period dt time year index 日期 交易日期
  净值日期 日付 データ日付 年月日 基準日 날짜 일자 дата tarih tanggal ngay`);

/** The surest first. */
const SYMBOL = words(`permno symbol ticker tickers symbols tic asset sym isin ric cusip sedol code tscode stkcd stock
  security instrument fund secid assetid symbole simbolo 股票代码 证券代码 證券代號 代码 銘柄コード コード 종목코드 company variable gvkey
  name id`);

const ADJUSTED =
  words(`adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice adjcp priceadjusted
  adjclosingprice adjustedclosingprice adjustmentclose totreturnindexgrossdvds totalreturnindex totalreturnsindex
  adjustednav adjnav bereinigterschluss bereinigterschlusskurs adjschluss clotureajustee coursdeclotureajuste
  cierreajustado fechamentoajustado chiusuraaggiustata 調整後終値 終値調整値 分配金再投資基準価額 基準価額分配金再投資 复权收盘价
  后复权收盘价 前复权收盘价 复权单位净值 수정종가 수정주가`);

const CLOSE = words(`close closelast closeprice closingprice closing priceclose pxlast last lastprice zamkniecie schluss
  schlusskurs zuletzt cloture fermeture dernier cierre ultimo chiusura fechamento slotkoers 收盘 收盘价 收盤價 終値 종가 price prices
  prc prccd prccm dlyprc mthprc clsprc marketprice nav navpershare netassetvalue 基準価額 单位净值 기준가 settle kurs cours prix preis
  precio prezzo preco koers цена şimdi lầncuối`);

/** Where a vendor gives one of these, its plain close is adjusted. */
const UNADJUSTED = words('unadjustedclose unadjclose closeunadj closeunadjusted unadjustedprice rawclose');

const RETURN = words(`return returns ret totalreturn dlyret mthret trt1m dretwd mretwd dailyreturn monthlyreturn return%
  rendite change%`);

const VOLUME =
  words(`volume vol adjvolume pxvolume turnover wolumen volumen volym umsatz 成交量 成交额 出来高 売買高 거래량 거래대금
  объем`);

const OTHER = words(`open high low openint openinterest change chg %change dividends dividend stocksplits splits
  capitalgains adjopen adjhigh adjlow vwap marketcap bid ask currency pxopen pxhigh pxlow openprice highprice lowprice
  prevclose otwarcie najwyzszy najnizszy eroffnung eroffn erster hoch tief ouverture ouv plushaut plusbas apertura maximo
  minimo massimo abertura maxima minima 开盘 最高 最低 开盘价 最高价 最低价 始値 高値 安値 시가 고가 저가 откр макс мин sharesoutstanding
  unitsoutstanding unitsinissue units totalnetassets netassets fundsize aum premiumdiscount 純資産総額 純資産 分配金 前日比 累计净值`);

/** In the tables of statistical offices, too. */
const VALUE = words('value obsvalue');

const FIELDS = new Set([...ADJUSTED, ...CLOSE, ...UNADJUSTED, ...RETURN, ...VOLUME, ...OTHER, ...VALUE]);

/** The words of a header: `Trade_Date` and `tradeDate` give trade and date. */
const wordsIn = (header: string) =>
  header
    .slice(0, 100)
    .split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map(headerKey);

/** The position of the header that comes first in `keys`, or −1. */
export function findHeader(headers: readonly string[], keys: readonly string[]): number {
  const present = headers.map(headerKey);
  return keys.map((key) => present.indexOf(key)).find((position) => position >= 0) ?? -1;
}

export const findDate = (headers: readonly string[]): number => findHeader(headers, DATE);

export const findSymbol = (headers: readonly string[]): number => findHeader(headers, SYMBOL);

/** Such as `Date South` or `start_time`. */
export const mentionsDate = (header: string): boolean =>
  wordsIn(header).some((word) => DATE.includes(word) && !['index', 'data', 'year', 'day', 'month'].includes(word));

export const mentionsVolume = (header: string): boolean => wordsIn(header).some((word) => VOLUME.includes(word));

/** Such as `row_id` or `SectorCode`. A single short word in capitals may be a ticker. */
export const mentionsKey = (header: string): boolean =>
  !/^[A-Z]{1,4}$/.test(header) &&
  /^(id|rowid|rownum|row|no|nr|num|number|obs|seq|key|code|count|counter|rank|flag|(sic|exch|shr)cd|perm[cn]o|gvkey)$/.test(
    wordsIn(header).findLast(Boolean) ?? '',
  );

/** Does the header name a fact about an asset, such as its volume, and not an asset? */
export const isField = (header: string): boolean => FIELDS.has(headerKey(header));

export const isKnownHeader = (header: string): boolean =>
  isField(header) || findDate([header]) === 0 || findSymbol([header]) === 0;

/** A helper column beside the dates. In capitals it may be a ticker. */
export const isCalendarPart = (header: string): boolean =>
  /^(time|year|quarter|month|week|weekday|day)$/i.test(header) && header !== header.toUpperCase();

export const isUnadjustedClose = (header: string): boolean => CLOSE.includes(headerKey(header));

/** The field with the traded price, where the one that holds the values is adjusted, an index or a return; else −1. */
export function findTraded(headers: readonly string[], value: string): number {
  const key = headerKey(value);
  if (UNADJUSTED.includes(key) || /^(px)?(open|high|low|bid|ask|vwap)(price)?$|^nav|^netassetvalue$/.test(key))
    return -1;
  return findHeader(headers, isUnadjustedClose(value) ? UNADJUSTED : [...UNADJUSTED, ...CLOSE]);
}

/** The position of the header that a user names: as it is written, or else in any spelling. */
export function findNamed(headers: readonly string[], name: string | number): number {
  const exact = headers.indexOf(String(name));
  return exact >= 0 ? exact : findHeader(headers, [headerKey(String(name))].filter(Boolean));
}

/** The field that best holds the values for the kind of data, or −1. */
export function findValue(headers: readonly string[], kind?: string): number {
  const prices = [...ADJUSTED, ...CLOSE];
  if (kind === 'values') {
    // A series may be of anything, so a price is the one meant only among prices or in a vendor's bars.
    const keys = headers.map(headerKey);
    const arePrices = keys.every((key) => prices.includes(key)) || keys.some((key) => /^(px|adj)?high$/.test(key));
    if (!arePrices) return findHeader(headers, words('weight weights targetweight obsvalue'));
  }
  return findHeader(headers, kind === 'returns' ? [...RETURN, ...VALUE, ...prices] : [...prices, ...VALUE]);
}

/** Is there a price or a return among the fields? */
export const namesValue = (fields: readonly string[]): boolean => findValue(fields, 'returns') >= 0;
