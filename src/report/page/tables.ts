import { field, tableOf, type Axis, type TableColumn, type TableField } from '../../common/index.js';
import { metricCatalogue, tabulate, type MetricKey, type Metrics } from '../../evaluate/index.js';
import type { TableBlock } from './page.js';
import type { ReportedStrategy } from './report-data.js';

export type StrategyField = TableField<ReportedStrategy>;

export const RATIO = { format: 'number', decimals: 2 } as const;
export const WHOLE_PERCENT = { format: 'percent', decimals: 0 } as const;

const FORMATS = { percent: 'percent', ratio: RATIO, periods: 'integer', money: 'number', bps: 'integer' } as const;

const METRIC_FIELDS = tabulate(metricCatalogue, (key, { label, format, explanation }) =>
  field<{ metrics: Metrics }>(
    format === 'bps' ? `${label} (bps)` : label,
    FORMATS[format],
    ({ metrics }) => metrics[key],
    explanation,
  ),
);

export const metricField = (key: MetricKey) => METRIC_FIELDS[key];

export const metricColumn = (key: MetricKey): TableColumn => METRIC_FIELDS[key].column;

/** The label and format of a metric, for a chart. */
export function metricAxis(key: MetricKey): Axis {
  const { label, format } = metricColumn(key);
  return { label, format: format === 'percent' ? format : 'number' };
}

/** Blue is better in every heat map. */
export const lowerIsBetter = (key: MetricKey): boolean =>
  metricCatalogue.some((metric) => metric.key === key && metric.better === 'lower');

export const optional = <Row>(given: TableField<Row>): TableField<Row> => ({ ...given, optional: true });

export const tableBlock = <Row>(
  title: string,
  caption: string | undefined,
  rows: readonly Row[],
  fields: readonly TableField<NoInfer<Row>>[],
): TableBlock => ({ kind: 'table', title, caption, ...tableOf(rows, fields) });

/** A table whose rows start with a strategy's name. */
export const strategyTable = <Row extends { name: string }>(
  ...[title, caption, rows, fields]: Parameters<typeof tableBlock<Row>>
): TableBlock => ({
  ...tableBlock(title, caption, rows, [field('Strategy', 'text', ({ name }) => name), ...fields]),
  ofStrategies: true,
});
