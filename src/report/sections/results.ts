import { field } from '../../common/index.js';
import type { MetricKey } from '../../evaluate/index.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { MISSING, NOT_ENOUGH_DATA } from '../page/format.js';
import { sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import { periodName, type ReportData } from '../page/report-data.js';
import { metricField, optional, strategyTable, type StrategyField } from '../page/tables.js';
import { adjustedPValue, finding, sharpeDifference } from './significance.js';

/** The metrics that the overview and the section on costs leave out. */
const GROUPS: readonly (readonly [name: string, title: string, keys: readonly MetricKey[]])[] = [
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
  ['Relative', 'Against the benchmark', ['alpha', 'beta', 'trackingError', 'informationRatio']],
];

const REAL: (typeof GROUPS)[number] = ['Real', 'Growth before and after inflation', ['cagr', 'realCagr']];

export function resultsSection(report: ReportData): Content {
  const { run, ranked, featured, selection, hasCosts, hasFlows } = report;
  const fields: StrategyField[] = [
    ...(['cagr', 'volatility', 'sharpe'] as const).map(metricField),
    sharpeDifference,
    adjustedPValue,
    finding(report),
    ...(['maxDrawdown', 'cvar95'] as const).map(metricField),
    optional(metricField('annualTurnover')),
  ];
  const period = `A period is a ${periodName(run)}, and a year has ${run.periodsPerYear} of them.`;
  const caption = sentences(
    hasCosts && 'After costs.',
    hasFlows && 'Time-weighted, so that deposits and withdrawals do not count as returns.',
    `Volatility and Sharpe ratios are yearly; CVaR is for one ${periodName(run)}.`,
    drawdownBasis(run),
    `A dash (${MISSING}) marks a figure that does not apply, or ${NOT_ENOUGH_DATA}.`,
  );
  const overview = { ...strategyTable('Strategies ranked by Sharpe ratio', caption, ranked, fields), sortedBy: 3 };
  const others = [...GROUPS, ...(run.priceIndex ? [REAL] : [])].map(([name, title, keys]): Pane => {
    const caption = sentences(period, keys.includes('maxDrawdown') && drawdownBasis(run), selection);
    return [name, strategyTable(title, caption, featured, keys.map(metricField))];
  });
  return [ranked.length > 0 && tabsOf('Metrics', [['Overview', overview], ...others]), unranked(report)];
}

function unranked({ setApart }: ReportData): Content {
  if (setApart.length === 0) return false;
  const caption = 'The failure policy set the weights at every rebalance, so the returns say nothing of the strategy.';
  return strategyTable('Not ranked', caption, setApart, [
    optional(
      field('Why the first rebalance fell back', 'text', ({ track }) => track.rebalances.outcomes.at(0)?.reason),
    ),
  ]);
}
