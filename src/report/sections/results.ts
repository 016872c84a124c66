import type { MetricKey } from '../../evaluate/index.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { MISSING, NOT_ENOUGH_DATA } from '../page/format.js';
import { sentences, tabsOf, type Block, type Section } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricField, optional, strategyTable, type Field } from '../page/strategy-table.js';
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

export function resultsSection(subject: ReportData): Section {
  const { run, ranked, featured, selection, hasCosts, hasFlows } = subject;
  const fields: Field[] = [
    ...(['cagr', 'volatility', 'sharpe'] as const).map(metricField),
    sharpeDifference,
    adjustedPValue,
    finding(subject),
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
  const overview = strategyTable({ title: 'Strategies ranked by Sharpe ratio', caption, sortedBy: 3 }, ranked, fields);
  const others = GROUPS.map(([name, title, keys]) => {
    const caption = sentences(period, keys.includes('maxDrawdown') && drawdownBasis(run), selection);
    return { name, blocks: [strategyTable({ title, caption }, featured, keys.map(metricField))] };
  });
  const panels = [{ name: 'Overview', blocks: [overview] }, ...others];
  return {
    id: 'results',
    title: 'Results',
    blocks: [...(ranked.length > 0 ? tabsOf('Metrics', panels) : []), ...unranked(subject)],
  };
}

function unranked({ setApart }: ReportData): Block[] {
  const caption = 'The failure policy set the weights at every rebalance, so the returns say nothing of the strategy.';
  const reason = optional<ReportedStrategy>({
    label: 'Why the first rebalance fell back',
    format: 'text',
    of: ({ entry }) => entry.rebalances.at(0)?.reason ?? null,
  });
  return setApart.length > 0 ? [strategyTable({ title: 'Not ranked', caption }, setApart, [reason])] : [];
}
