import { z } from 'zod';
import {
  benchmarkSeriesSchema,
  columnsToSetAside,
  datasetOf,
  loadMarket,
  loadRiskFree,
  type Dataset,
  type Files,
  type History,
  type LoadedMarket,
  type RiskFree,
} from '../../data/index.js';
import type { StudyDocument } from '../document/document.js';
import { validateStudy } from '../document/validate.js';
import { studySchema, type ParsedStudy } from '../schema/schema.js';

type DataSections = Pick<ParsedStudy, 'data' | 'riskFree' | 'benchmark' | 'cashAsset'>;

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
): Promise<LoadedMarket> {
  return loadMarket(data, files, columnsToSetAside(riskFree, typeof benchmark === 'object' ? benchmark : undefined));
}

/** The market with its risk-free rate, which must be known from `firstRow` on. */
export async function loadDataset(
  { riskFree: source, cashAsset }: DataSections,
  loaded: LoadedMarket,
  firstRow: number,
  document: StudyDocument,
): Promise<Dataset & Pick<RiskFree, 'detected' | 'warnings'>> {
  const { earned, known, detected, warnings } = await loadRiskFree(source, loaded, document.files, firstRow);
  if (cashAsset !== undefined && loaded.market.assets.includes(cashAsset)) {
    throw document.refusal(
      ['cashAsset'],
      `is "${cashAsset}", but the data have an asset of that name. Choose another name.`,
    );
  }
  const plain = { market: loaded.market, riskFree: { earned, known } };
  const history: History = cashAsset === undefined ? plain : withCash(plain, cashAsset);
  return { ...datasetOf(history), detected, warnings };
}

function withCash({ market, riskFree }: History, name: string): History {
  const n = market.assets.length;
  const returns = new Float64Array(market.dates.length * (n + 1));
  const membership = market.membership && new Uint8Array(returns.length).fill(1);
  for (let t = 0; t < market.dates.length; t++) {
    returns.set(market.returns.subarray(t * n, (t + 1) * n), t * (n + 1));
    // Cash is eligible even where the rates begin late, since a window gives it the latest one in every row.
    returns[t * (n + 1) + n] = riskFree.earned[t] || 0;
    membership?.set(market.membership?.subarray(t * n, (t + 1) * n) ?? [], t * (n + 1));
  }
  return { market: { ...market, assets: [...market.assets, name], returns, membership }, riskFree, cashColumn: n };
}
