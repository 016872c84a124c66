import type { Warning } from '../../common/index.js';
import type { DataPanel } from './panel.js';

const MOST_BAR_FIELDS = 8;
const FEWEST_BARS = 20;
/** The ratio of a high to its low. */
const WIDEST_BAR = 1.5;

/** Headers in a language that is not known leave an asset's high, low and close looking like three assets. */
export function strayFieldWarnings({ assets, dates, columns }: DataPanel): Warning[] {
  if (assets.length > MOST_BAR_FIELDS || dates.length < FEWEST_BARS) return [];
  for (let j = 1; j < columns.length; j++) {
    const [high, low] = [columns[j - 1], columns[j]];
    const liesBetween = (close: Float64Array) =>
      close.every((price, t) => price <= high[t] && price >= low[t] && high[t] < WIDEST_BAR * low[t]);
    const k = columns.findIndex((column) => column !== high && column !== low && liesBetween(column));
    if (k < 0 || high.every((price, t) => price === low[t])) continue;
    const message = `${assets[k]} always lies between ${assets[j - 1]} and ${assets[j]}, like one asset's price between its high and low. If so, set column to the close.`;
    return [{ code: 'NOT_AN_ASSET', message, asset: assets[j] }];
  }
  return [];
}
