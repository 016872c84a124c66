import { sum } from '../../math/index.js';
import { sentences, tabsOf, type Block, type Section } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricAxis, metricColumn, metricField, strategyTable, type Field } from '../page/strategy-table.js';

const beforeAndAfter = (key: 'cagr' | 'sharpe'): Field[] => {
  const { label, ...column } = metricColumn(key);
  return [
    {
      ...column,
      label: `${label} before`,
      explanation: 'What the same holdings earned before costs.',
      of: ({ beforeCosts }) => beforeCosts[key],
    },
    { ...column, label: `${label} after`, of: ({ metrics }) => metrics[key] },
  ];
};

const money = (label: string, explanation: string, of: (entry: ReportedStrategy['entry']) => number | null): Field => ({
  label,
  format: 'number',
  explanation,
  of: ({ entry }) => of(entry),
});

const FLOW_FIELDS: Field[] = [
  money('Start', 'The first wealth.', ({ initialWealth }) => initialWealth),
  money('Paid in', 'All deposits.', ({ periods }) => sum(periods.map(({ flow }) => Math.max(0, flow)))),
  money('Taken out', 'All withdrawals.', ({ periods }) => sum(periods.map(({ flow }) => Math.max(0, -flow)))),
  money('End', 'The value on the last date.', ({ periods, status }) =>
    status === 'ok' ? (periods.at(-1)?.wealth ?? null) : status === 'ruined' ? 0 : null,
  ),
  metricField('cagr'),
  metricField('moneyWeightedReturn'),
];

export function costsSection({ featured, selection, hasCosts, hasFlows }: ReportData): Section {
  const traders = featured.filter(({ metrics }) => metrics.annualTurnover !== null);
  const heading = { id: 'costs', title: 'Turnover and costs' };
  if (traders.length === 0) return { ...heading, blocks: [] };
  const key = 'annualTurnover';
  const bars: Block = {
    kind: 'chart',
    title: metricColumn(key).label,
    caption: metricColumn(key).explanation,
    chart: {
      kind: 'bars',
      x: metricAxis(key),
      rows: traders.map(({ name, metrics }) => ({ name, value: metrics[key] })),
    },
  };
  const free = !hasCosts && 'The study charges no costs, which flatters the strategies that trade most.';
  const trading = (['turnover', 'annualTurnover', 'effectiveHoldings', 'breakEvenCostBps'] as const).map(metricField);
  const costs = [
    ...beforeAndAfter('cagr'),
    metricField('costDrag'),
    ...beforeAndAfter('sharpe'),
    metricField('costsPaid'),
  ];
  const panel = (title: string, fields: readonly Field[]) => ({
    name: title,
    blocks: [strategyTable({ title, caption: sentences(free, selection) }, traders, fields)],
  });
  const panels = [
    ...(hasCosts ? [panel('Before and after costs', costs)] : []),
    panel('Trading', trading),
    ...(hasFlows ? [panel('Deposits and withdrawals', FLOW_FIELDS)] : []),
  ];
  return { ...heading, blocks: [bars, ...tabsOf('Table', panels)] };
}
