import { field } from '../../common/index.js';
import { sum } from '../../math/index.js';
import { chartBlock, sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricAxis, metricColumn, metricField, strategyTable, type StrategyField } from '../page/tables.js';
import { finalValue } from './results.js';

function beforeAndAfter(key: 'cagr' | 'sharpe'): StrategyField[] {
  const column = metricColumn(key);
  const before = 'What the same holdings earned before costs.';
  return [
    field(`${column.label} before`, column, ({ beforeCosts }) => beforeCosts[key], before),
    field(`${column.label} after`, column, ({ metrics }) => metrics[key], column.explanation),
  ];
}

const COST_FIELDS = [
  ...beforeAndAfter('cagr'),
  metricField('costDrag'),
  ...beforeAndAfter('sharpe'),
  metricField('costsPaid'),
];
const TRADING_FIELDS = (['turnover', 'annualTurnover', 'effectiveHoldings', 'breakEvenCostBps'] as const).map(
  metricField,
);

const flowsOf = ({ track }: ReportedStrategy, sign: 1 | -1) =>
  sum(track.periods.flow.map((flow) => Math.max(0, sign * flow)));

const FLOW_FIELDS: StrategyField[] = [
  field('Starting value', 'number', ({ track }) => track.initialWealth),
  field('Paid in', 'number', (strategy) => flowsOf(strategy, 1), 'All deposits.'),
  field('Taken out', 'number', (strategy) => flowsOf(strategy, -1), 'All withdrawals.'),
  finalValue,
  metricField('cagr'),
  metricField('moneyWeightedReturn'),
];

export function costsSection({ featured, selection, hasCosts, hasFlows }: ReportData): Content {
  const traders = featured.filter(({ metrics }) => metrics.annualTurnover !== null);
  if (traders.length === 0) return false;
  const x = metricAxis('annualTurnover');
  const rows = traders.map(({ name, metrics }) => ({ name, value: metrics.annualTurnover }));
  const free = !hasCosts && 'The study charges no costs, which flatters the strategies that trade most.';
  const pane = (title: string, fields: readonly StrategyField[], applies = true): Pane => [
    title,
    applies && strategyTable(title, sentences(free, selection), traders, fields),
  ];
  return [
    chartBlock(x.label, metricColumn('annualTurnover').explanation, { kind: 'bars', x, rows }),
    tabsOf('Table', [
      pane('Before and after costs', COST_FIELDS, hasCosts),
      pane('Trading', TRADING_FIELDS),
      pane('Deposits and withdrawals', FLOW_FIELDS, hasFlows),
    ]),
  ];
}
