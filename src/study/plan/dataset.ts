import { z } from 'zod';
import {
  benchmarkSeriesSchema,
  columnsToSetAside,
  datasetOf,
  loadMarket,
  loadRiskFree,
  loadSeries,
  type Dataset,
  type Files,
  type History,
  type LoadedMarket,
  type MarketNeeds,
  type RiskFree,
  type SeriesDating,
} from '../../data/index.js';
import type { StudyDocument } from '../document/document.js';
import { validateStudy } from '../document/validate.js';
import { studySchema, type ParsedStudy } from '../schema/schema.js';
import { converted } from './money.js';

type DataSections = Pick<ParsedStudy, 'data' | 'riskFree' | 'benchmark' | 'cashAsset' | 'series' | 'currency'>;

const dataSections = z.object({
  data: studySchema.shape.data,
  riskFree: studySchema.shape.riskFree,
  benchmark: benchmarkSeriesSchema.optional().catch(undefined),
});

/** What a study file says of its data, for commands that need no strategies. */
export const readStudyData = (document: StudyDocument) => ({
  ...validateStudy(dataSections, document),
  files: document.files,
});

export function loadStudyMarket(
  { data, riskFree, benchmark }: Pick<DataSections, 'data'> & Partial<DataSections>,
  files: Files,
  windowless?: MarketNeeds['windowless'],
): Promise<LoadedMarket> {
  const reserved = columnsToSetAside(riskFree, typeof benchmark === 'object' ? benchmark : undefined);
  return loadMarket(data, files, { reserved, windowless });
}

export interface LoadedDataset
  extends Dataset, Pick<RiskFree, 'detected' | 'warnings'>, Pick<LoadedMarket, 'lastPrices'> {
  /** Of each series of returns, by its name. */
  readonly datings: Readonly<Record<string, SeriesDating>>;
}

/** The market in the user's currency, with the series and the risk-free rate, which must be known from `firstRow` on. */
export async function loadDataset(
  { riskFree: source, cashAsset, series: given = {}, currency }: DataSections,
  loaded: LoadedMarket,
  firstRow: number,
  document: StudyDocument,
): Promise<LoadedDataset> {
  const { earned, known, detected, warnings } = await loadRiskFree(source, loaded, document.files, firstRow);
  if (cashAsset !== undefined && loaded.market.assets.includes(cashAsset)) {
    throw document.refusal(
      ['cashAsset'],
      `is "${cashAsset}", but the data have an asset of that name. Choose another name.`,
    );
  }
  const { series, datings, ...notes } = await loadSeries(given, loaded, document.files);
  const { market, lastPrices } = currency ? converted(loaded, currency, series, document) : loaded;
  const plain = { market, riskFree: { earned, known }, series };
  const history: History = cashAsset === undefined ? plain : withCash(plain, cashAsset);
  return {
    ...datasetOf(history),
    lastPrices,
    datings,
    detected: [...detected, ...notes.detected],
    warnings: [...warnings, ...notes.warnings],
  };
}

function withCash({ market, riskFree, series }: History, name: string): History {
  const n = market.assets.length;
  const returns = new Float64Array(market.dates.length * (n + 1));
  const [membership, priced] = [market.membership, market.priced].map(
    (marks) => marks && new Uint8Array(returns.length).fill(1),
  );
  for (let t = 0; t < market.dates.length; t++) {
    const [from, to, at] = [t * n, (t + 1) * n, t * (n + 1)];
    returns.set(market.returns.subarray(from, to), at);
    if (market.membership) membership?.set(market.membership.subarray(from, to), at);
    if (market.priced) priced?.set(market.priced.subarray(from, to), at);
    // Cash is eligible even where the rates begin late, since a window gives it the latest one in every row.
    returns[at + n] = riskFree.earned[t] || 0;
  }
  return {
    market: { ...market, assets: [...market.assets, name], returns, membership, priced },
    riskFree,
    cashColumn: n,
    series,
  };
}
