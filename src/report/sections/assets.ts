import { field, formatCount } from '../../common/index.js';
import { ASSET_METRICS, type AssetStatistics } from '../../evaluate/index.js';
import { correlationChart } from '../page/correlation.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { chartBlock, sentences, type Content } from '../page/page.js';
import { periodName, type ReportData } from '../page/report-data.js';
import { metricColumn, optional, tableBlock } from '../page/tables.js';

type Row = AssetStatistics['metrics'][number];

export function assetsSection({ run }: ReportData): Content {
  if (!run.assetStatistics) return false;
  const { metrics, correlations } = run.assetStatistics;
  const periods = run.dates.length - 1;
  const isPartial = metrics.some(({ observations }) => observations < periods);
  const caption = sentences(
    `Each asset held alone over the same dates, with no costs. CVaR is for one ${periodName(run)}.`,
    isPartial && `An asset with fewer than ${formatCount(periods)} returns is measured over those that it has.`,
    drawdownBasis(run),
  );
  const table = tableBlock('Return and risk of each asset', caption, metrics, [
    field('Asset', 'text', 'name'),
    ...ASSET_METRICS.map((key) => field<Row>(metricColumn(key).label, metricColumn(key), key)),
    optional(field<Row>('Returns', 'integer', ({ observations }) => (isPartial ? observations : null))),
  ]);
  const chart = correlationChart('Asset', correlations.assets, correlations.values);
  const about = sentences(
    `Of ${run.frequency} returns. The lower a correlation, the more risk is spread by holding both.`,
    correlations.assets.length < metrics.length &&
      `These are the ${correlations.assets.length} assets on which the strategies gained or lost most.`,
  );
  return [table, chart && chartBlock('Correlation of the assets', about, chart)];
}
