// A run as flat tables, for spreadsheets and papers.
import { assets, attribution, correlations, factors } from './exports/assets.js';
import type { ExportTable } from './exports/columns.js';
import { expectedAndRealised } from './exports/expected-realised.js';
import { rebalances, returns, trades, wealth, weights } from './exports/history.js';
import { capacity, comparisons, metrics, years } from './exports/results.js';
import { labeller, type Source } from './exports/source.js';

export const EXPORT_TABLES = {
  metrics,
  comparisons,
  years,
  attribution,
  factors,
  assets,
  correlations,
  'expected-realised': (source) => expectedAndRealised(source.run, source.reader, labeller(source)),
  wealth,
  returns,
  weights,
  trades,
  rebalances,
  capacity,
} satisfies Record<string, (source: Source) => ExportTable | Promise<ExportTable>>;
