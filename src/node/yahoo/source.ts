import { counted } from '../../common/index.js';
import type { DatedTable, Files, SourceColumn, TableOptions } from '../../data/index.js';
import type { PriceHistory } from './cache.js';
import { download, downloadWarnings, inMajorUnits, refuseFailures } from './download.js';
import { cureForImpossibleCloses } from './flaws.js';

export const cacheFolder = (files: Files, cache = '.tailwalk/yahoo'): string => files.locate(cache);

export function toColumn(history: PriceHistory): SourceColumn {
  const { symbol, dates, closes, traded } = history;
  const source = `Yahoo's history of ${symbol}`;
  return {
    name: symbol,
    source,
    dates,
    values: Float64Array.from(closes, (close) => inMajorUnits(close, history)),
    tradedPrice: traded && ((i) => inMajorUnits(traded[i] ?? NaN, history)),
    cure: cureForImpossibleCloses(history),
    locate: (i) => ({ place: source, text: String(closes[i]) }),
  };
}

/** A study stops if a symbol fails: to go on without it would quietly change the universe. */
export async function readSymbols(files: Files, { symbols = [], cache, from, to }: TableOptions): Promise<DatedTable> {
  const folder = cacheFolder(files, cache);
  const result = await download({ symbols, folder, from });
  refuseFailures(result);
  const { histories } = result;
  const fresh = histories.filter(({ cached }) => !cached).length;
  return {
    columns: histories.map(toColumn),
    detected: [`Yahoo: daily closes of ${counted(histories.length, 'symbol')} in ${folder}, ${fresh} downloaded now.`],
    warnings: downloadWarnings(histories, to),
  };
}
