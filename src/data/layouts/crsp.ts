import { quoted } from '../../common/index.js';
import { CRSP_CODES, NOT_A_NUMBER } from '../cells/numbers.js';
import { words } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import type { NamedColumn } from '../tables/header.js';
import { findSymbolColumn, rowsBySymbol } from '../tables/symbol-column.js';
import { defineLayout } from './layout.js';
import { applyFactor, fieldOf, readSecurities, valueField, warnOfSplits, type Security } from './security-file.js';

const PRICES = words('prc dlyprc mthprc altprc');
const RETURNS = words('ret dlyret mthret retx dlyretx mthretx');
const FACTORS = words('cfacpr dlycumfacpr mthcumfacpr');
const OWN_FIELDS = [...FACTORS, ...words('permno permco dlret shrout')];

/** A letter or a code says why there is no return. A price of 0 is none, and a negative one is the midpoint of the bid and the ask. */
function decode({ column: { values, locate } }: Security, isPrice: boolean): void {
  values.forEach((value, i) => {
    if (value === NOT_A_NUMBER && /^[A-Z]$/.test(locate(i).text)) values[i] = NaN;
    else if (isPrice) values[i] = Math.abs(value) || NaN;
    else if (CRSP_CODES.includes(value)) values[i] = NaN;
  });
}

/** The delisting return follows the last return or price. Below −1 it is a code for a missing value. */
function addDelisting(
  { column: { values, dates }, inOrder, numbersIn }: Security,
  field: NamedColumn,
  isPrice: boolean,
): void {
  const returns = numbersIn(field);
  const lastDate = dates[inOrder[inOrder.length - 1]];
  const lastPrice = values[inOrder.findLast((i) => values[i] > 0) ?? -1] ?? NaN;
  for (const i of inOrder.filter((own) => dates[own] === lastDate && returns[own] >= -1)) {
    const before = values[i] >= -1 ? values[i] : 0;
    values[i] = isPrice ? lastPrice * (1 + returns[i]) : before + returns[i] + before * returns[i];
  }
}

/** CRSP's stock files, as WRDS writes them. */
export const crsp = defineLayout(35, (table) => {
  const field = valueField(table, PRICES, RETURNS);
  if (!field) return undefined;
  const symbol = findSymbolColumn(table);
  const price = fieldOf(table, PRICES);
  // Other tables call a return ret too, and may have an adjusted close.
  const isOwn = fieldOf(table, OWN_FIELDS) ?? (symbol && /^(PRC|RETX?|prc)$/.test(field.name));
  if (!isOwn || (!field.isPrice && table.options.kind === undefined && fieldOf(table, words('adjclose close price'))))
    return undefined;

  const assets = symbol && rowsBySymbol(table, symbol);
  const securities = readSecurities(table, field, assets);
  const asPrices = field.isPrice && (table.options.kind ?? 'prices') === 'prices';
  const factor = asPrices ? fieldOf(table, FACTORS) : undefined;
  const hasDividends = !field.isPrice && !headerKey(field.name).endsWith('x');
  const isReturnOrPrice = asPrices || table.options.kind === 'returns';
  const delisting = isReturnOrPrice ? fieldOf(table, hasDividends ? ['dlret'] : ['dlretx', 'dlret']) : undefined;
  for (const security of securities) {
    decode(security, field.isPrice);
    if (factor) applyFactor(security, factor, -1);
    if (delisting) addDelisting(security, delisting, field.isPrice);
  }
  if (asPrices && !factor) warnOfSplits(table, field, 'Add CFACPR to the extract, or add RET and set kind: returns.');

  const description = [
    `CRSP${symbol ? `, with assets in ${quoted(symbol.name)}` : ''}; values from ${quoted(field.name)}`,
    factor && ` over ${quoted(factor.name)}`,
    field.isPrice ? ', without dividends and with bid-ask midpoints as prices' : ', with letters as missing values',
    delisting && `; delisting returns from ${quoted(delisting.name)}`,
  ];
  const columns = securities.map(({ column, numbersIn }) => {
    let traded: Float64Array | undefined;
    return { ...column, tradedPrice: price && ((i: number) => Math.abs((traded ??= numbersIn(price))[i])) };
  });
  return { description: description.filter(Boolean).join(''), columns };
});
