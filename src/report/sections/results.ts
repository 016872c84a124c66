import { field } from '../../common/index.js';
import { finalValueOf, type MetricKey } from '../../evaluate/index.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { MISSING, NOT_ENOUGH_DATA } from '../page/format.js';
import { sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import { bySharpe, periodName, type ReportData } from '../page/report-data.js';
import { metricField, optional, strategyTable, type StrategyField } from '../page/tables.js';
import { adjustedPValue, finding, sharpeDifference } from './significance.js';

/** The metrics that the overview and the section on costs leave out. */
const GROUPS: readonly (readonly [name: string, title: string, keys: readonly MetricKey[]])[] = [
  [
    'Trailing',
    'Trailing returns',
    ['return1y', 'return3y', 'return5y', 'return10y', 'cagr', 'bestYear', 'worstYear', 'winRate'],
  ],
  [
    'Return',
    'Return, and return for risk',
    [
      'totalReturn',
      'moneyWeightedReturn',
      'mean',
      'certaintyEquivalent',
      'sortino',
      'calmar',
      'omega',
      'probabilisticSharpe',
    ],
  ],
  [
    'Risk',
    'Spread and tails',
    ['volatility', 'stdev', 'var95', 'cvar95', 'skewness', 'excessKurtosis', 'autocorrelation'],
  ],
  [
    'Drawdowns',
    'Depth and length of drawdowns',
    ['maxDrawdown', 'maxDrawdownDecline', 'maxDrawdownRecovery', 'longestDrawdown'],
  ],
  [
    'Relative',
    'Against the benchmark',
    ['alpha', 'beta', 'trackingError', 'informationRatio', 'upCapture', 'downCapture'],
  ],
];

const REAL: (typeof GROUPS)[number] = ['Real', 'Growth before and after inflation', ['cagr', 'realCagr']];

export const finalValue: StrategyField = field(
  'Final value',
  'number',
  ({ track }) => finalValueOf(track),
  'What the account was worth on the last date.',
);

export function resultsSection(report: ReportData): Content {
  const { run, ranked, reference, featured, selection, hasCosts, hasFlows } = report;
  const fields: StrategyField[] = [
    ...(['cagr', 'volatility', 'sharpe'] as const).map(metricField),
    sharpeDifference,
    adjustedPValue,
    ...(['maxDrawdown', 'cvar95'] as const).map(metricField),
    optional(metricField('annualTurnover')),
    finding(report),
  ];
  const period = `A period is a ${periodName(run)}, and a year has ${run.periodsPerYear} of them.`;
  const caption = sentences(
    hasCosts && 'After costs.',
    hasFlows && 'Time-weighted, so that deposits and withdrawals do not count as returns.',
    `Volatility and Sharpe ratios are yearly; CVaR is for one ${periodName(run)}.`,
    drawdownBasis(run),
    reference && `The study does not list ${reference.name}, which is shown here for reference and not tested.`,
    `A dash (${MISSING}) marks a figure that does not apply, or ${NOT_ENOUGH_DATA}.`,
  );
  const rows = reference ? [...ranked, reference].sort(bySharpe) : ranked;
  const overview = {
    ...strategyTable('Strategies ranked by Sharpe ratio', caption, rows, fields),
    sortedBy: 3,
    wraps: true,
  };
  const others = [...GROUPS, ...(run.priceIndex ? [REAL] : [])].map(([name, title, keys]): Pane => {
    const caption = sentences(
      keys.includes('return1y') && `Returns are yearly, and end on ${run.dates.at(-1)}.`,
      period,
      keys.includes('maxDrawdown') && drawdownBasis(run),
      selection,
    );
    const table = strategyTable(title, caption, featured, keys.map(metricField).map(optional));
    return [name, table.columns.length > 1 && table];
  });
  return [ranked.length > 0 && tabsOf('Metrics', [['Overview', overview], ...others]), unranked(report)];
}

function unranked({ setApart }: ReportData): Content {
  if (setApart.length === 0) return false;
  const caption = 'Every rebalance was a fallback, so the returns say nothing of the strategy.';
  return strategyTable('Not ranked', caption, setApart, [
    optional(
      field('Why the first rebalance fell back', 'text', ({ track }) => track.rebalances.outcomes.at(0)?.reason),
    ),
  ]);
}
