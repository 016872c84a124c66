import { metricCatalogue, type MetricDescription, type MetricKey, type Metrics } from '../../evaluate/index.js';
import type { Cell } from './format.js';
import type { Column, TableBlock } from './page.js';
import type { ReportedStrategy } from './report-data.js';

/** A column, and how to find its cell in a row. */
export interface Field<Row = ReportedStrategy> extends Column {
  readonly of: (row: Row) => Cell;
  /** The column is left out where it would be blank throughout. */
  readonly optional?: boolean;
}

const FORMATS = {
  percent: { format: 'percent' },
  ratio: { format: 'number', decimals: 2 },
  periods: { format: 'integer' },
  money: { format: 'number' },
  bps: { format: 'integer' },
} as const;

const DESCRIPTIONS = Object.fromEntries(metricCatalogue.map((metric) => [metric.key, metric])) as Record<
  MetricKey,
  MetricDescription
>;

export function metricColumn(key: MetricKey): Column {
  const { label, format, explanation } = DESCRIPTIONS[key];
  return { label: format === 'bps' ? `${label} (bps)` : label, explanation, ...FORMATS[format] };
}

/** The label and format of a metric, for a chart. */
export function metricAxis(key: MetricKey) {
  const { label, format } = metricColumn(key);
  return { label, format: format === 'percent' ? format : ('number' as const) };
}

export const metricField = (key: MetricKey): Field<{ metrics: Metrics }> => ({
  ...metricColumn(key),
  of: ({ metrics }) => metrics[key],
});

export const optional = <Row>(field: Field<Row>): Field<Row> => ({ ...field, optional: true });

type Heading = Pick<TableBlock, 'title' | 'caption' | 'sortedBy'>;

export function tableOf<Row>(heading: Heading, rows: readonly Row[], fields: readonly Field<Row>[]): TableBlock {
  const columns = fields.filter((field) => !field.optional || rows.some((row) => field.of(row) !== null));
  return { kind: 'table', ...heading, columns, rows: rows.map((row) => columns.map((field) => field.of(row))) };
}

/** A table whose rows start with a strategy's name. */
export function strategyTable<Row extends { name: string }>(
  heading: Heading,
  rows: readonly Row[],
  fields: readonly Field<Row>[],
): TableBlock {
  return {
    ...tableOf(heading, rows, [{ label: 'Strategy', format: 'text', of: ({ name }) => name }, ...fields]),
    ofStrategies: true,
  };
}
