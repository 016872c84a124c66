import { quoted } from '../../common/index.js';
import { words } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import type { NamedColumn } from '../tables/header.js';
import type { RawTable } from '../tables/raw-table.js';
import { findSymbolColumn, rowsBySymbol } from '../tables/symbol-column.js';
import { defineLayout } from './layout.js';
import { applyFactor, fieldOf, readSecurities, valueField, warnOfSplits } from './security-file.js';

const PRICES = words('prccd prccm');
const RETURNS = words('trt1m');

/** A gvkey is a company's. Where one has several issues, the iid tells them apart. */
function securitiesBy(table: RawTable, symbol: NamedColumn) {
  const { grid, dated } = table;
  const issue = headerKey(symbol.name) === 'gvkey' && fieldOf(table, ['iid']);
  const companies = rowsBySymbol(table, symbol);
  if (!issue) return companies;
  return companies.flatMap(({ name, own }) => {
    const issueAt = (i: number) => grid.cell(dated.rows[i], issue.index);
    const issues = [...new Set(own.map(issueAt))];
    return issues.map((iid) => ({
      name: issues.length > 1 ? `${name}-${iid}` : name,
      own: own.filter((i) => issueAt(i) === iid),
    }));
  });
}

/** Compustat's security files. The total return index is prccd / ajexdi × trfd, and trt1m is in percent. */
export const compustat = defineLayout(36, (table) => {
  const field = valueField(table, PRICES, RETURNS);
  if (!field) return undefined;
  const symbol = findSymbolColumn(table);
  const securities = readSecurities(table, field, symbol && securitiesBy(table, symbol));
  const price = fieldOf(table, PRICES);
  const asPrices = field.isPrice && (table.options.kind ?? 'prices') === 'prices';
  const [splits, dividends] = ['ajexdi ajexm', 'trfd trfm'].map((keys) =>
    asPrices ? fieldOf(table, words(keys)) : undefined,
  );
  for (const security of securities) {
    if (splits) applyFactor(security, splits, -1);
    if (dividends) applyFactor(security, dividends, 1);
  }
  if (asPrices && !splits)
    warnOfSplits(table, field, 'Add ajexdi and trfd to the extract, or ajexm and trfm if it is monthly.');

  const description = [
    `Compustat${symbol ? `, with assets in ${quoted(symbol.name)}` : ''}; values from ${quoted(field.name)}`,
    splits && ` over ${quoted(splits.name)}`,
    dividends ? ` times ${quoted(dividends.name)}` : field.isPrice ? ', without dividends' : ', in percent',
  ];
  const columns = securities.map(({ column, numbersIn }) => {
    let traded: Float64Array | undefined;
    const percentSigns = field.isPrice ? column.percentSigns : new Uint8Array(column.values.length).fill(1);
    return { ...column, percentSigns, tradedPrice: price && ((i: number) => (traded ??= numbersIn(price))[i]) };
  });
  return { description: description.filter(Boolean).join(''), columns };
});
