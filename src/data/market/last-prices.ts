import type { DataPanel } from '../panel/panel.js';
import type { AssetParts, SourceColumn } from '../source/column.js';

/** The latest traded price from `since` to `until`; undefined where the source of those dates has none at all. */
function tradedPrice(parts: AssetParts, since: string, until: string): number | undefined {
  let [latest, price] = [since, NaN];
  for (const { dates, tradedPrice: priceAt } of parts) {
    for (let i = 0; priceAt && i < dates.length; i++) {
      const own = dates[i] >= latest && dates[i] <= until ? priceAt(i) : NaN;
      if (own > 0) [latest, price] = [dates[i], own];
    }
  }
  const hasAny = ({ dates, tradedPrice: priceAt }: SourceColumn) =>
    priceAt && dates.some((date) => date >= since && date <= until) && dates.some((_, i) => priceAt(i) > 0);
  return price > 0 || parts.some(hasAny) ? price : undefined;
}

/** What each asset last traded at, in the panel's last `rows`: NaN where that is not known, and 0 after a total loss. */
export function lastPricesOf({ kind, dates, columns }: DataPanel, assets: readonly AssetParts[], rows: number) {
  const arePrices = kind === 'prices';
  if (!arePrices && !assets.flat().some((column) => column.tradedPrice)) return undefined;
  const first = Math.max(0, dates.length - rows);
  return Float64Array.from(columns, (column, j) => {
    const last = column.findLastIndex(Number.isFinite);
    if (column[last] === (arePrices ? 0 : -1)) return 0;
    if (last < first) return NaN;
    return tradedPrice(assets[j], dates[first], dates[dates.length - 1]) ?? (arePrices ? column[last] : NaN);
  });
}
