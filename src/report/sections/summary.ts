// What those who decide need to read. It prints on two pages, so every part has a limit to its length.
import { counted, formatCount } from '../../common/index.js';
import { decimal, longSpells, survivorship, type Evaluation, type MetricKey } from '../../evaluate/index.js';
import { extentOf } from '../page/bins.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell } from '../page/format.js';
import { sentences, text, type Content } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricColumn, metricField, optional, strategyTable, type StrategyField } from '../page/tables.js';
import { alerts } from './alerts.js';
import { assumptions } from './assumptions.js';
import { oddsField, oddsInWords } from './lasting.js';
import { finalValue } from './results.js';
import { finding } from './significance.js';
import { accountChart } from './wealth.js';

/** Beside the benchmark. */
const MOST_ROWS = 15;

export function summarySection(report: ReportData): Content {
  const leader = leaderInWords(report);
  return [
    text('headline', report.evaluation.verdict.headline),
    leader !== false && text('plain', leader),
    oddsInWords(report),
    alerts(report),
    assumptions(report),
    accountChart(report),
    table(report),
    cautions(report),
  ];
}

/** The second sentence of the verdict: on the best of the winners or, with none, the best of all that were tested. */
function leaderInWords({ ranked, benchmark }: ReportData): string | false {
  const tested = ranked.filter(({ comparison }) => comparison && comparison.outcome !== 'untested');
  const leader = tested.find(({ comparison }) => comparison?.outcome === 'better') ?? tested.at(0);
  if (!leader) return false;
  const [own, theirs] = [leader, benchmark].map(({ metrics }) => metrics.sharpe ?? 0);
  const outcome = leader.comparison?.outcome;
  const place = outcome === 'better' ? 'is the best of them' : own > theirs ? 'is furthest ahead' : 'comes closest';
  const isOnlyOne =
    tested.filter(({ comparison }) => outcome !== 'better' || comparison?.outcome === outcome).length < 2;
  const ratios = `a Sharpe ratio (return for risk) of ${decimal(own)} against the benchmark’s ${decimal(theirs)}`;
  const growth = [leader, benchmark].map(({ metrics }) => formatCell(metrics.cagr, 'percent', 1));
  return sentences(
    `${leader.name} ${isOnlyOne ? 'has' : `${place}, with`} ${ratios}, and it earned ${growth[0]} a year against ${growth[1]}.`,
    outcome === 'indistinguishable' && 'Luck alone could explain that gap in Sharpe ratio.',
    outcome === 'better' &&
      own < 0 &&
      'Both earned less than the risk-free rate, so the ratio may only reward more risk.',
  );
}

const rate = (key: MetricKey): StrategyField => ({
  ...metricField(key),
  column: { ...metricColumn(key), decimals: 1 },
});

function table(report: ReportData): Content {
  const { run, evaluation, ranked, benchmark, hasCosts, hasFlows } = report;
  const best = new Set(ranked.filter((strategy) => strategy !== benchmark).slice(0, MOST_ROWS));
  const rows = ranked.filter((strategy) => best.has(strategy) || strategy === benchmark);
  const lasting = evaluation.universes?.lasting;
  const odds = oddsField(({ name }: ReportedStrategy) => lasting?.strategies.find((each) => each.name === name));
  const fields: StrategyField[] = [
    finalValue,
    rate('cagr'),
    optional(rate('realCagr')),
    ...(lasting?.withdraws ? [odds] : []),
    rate('volatility'),
    rate('maxDrawdown'),
    metricField('sharpe'),
    finding(report),
  ];
  const caption = sentences(
    rows.length < ranked.length
      ? `The ${best.size} with the highest Sharpe ratios out of ${formatCount(ranked.length - 1)}, and the benchmark. The best of many are partly lucky, which the findings allow for.`
      : rows.length > 1 && 'Ranked by Sharpe ratio.',
    hasCosts && 'After costs.',
    drawdownBasis(run),
    hasFlows && 'Only the final value includes deposits and withdrawals.',
    lasting?.withdraws && 'The odds are from the reshuffled histories, and the other figures from the real one.',
  );
  const block = strategyTable('Results', caption, rows, fields);
  const sortedBy = block.columns.indexOf(metricField('sharpe').column);
  return rows.length > 0 && { ...block, sortedBy, wraps: true };
}

/** Whether a gap in Sharpe ratio is significant while a wider one on the same side is not. */
function hasUnevenFindings({ comparisons }: Evaluation): boolean {
  const unclear = comparisons.flatMap(({ outcome, sharpeDifference }) =>
    outcome === 'indistinguishable' ? Number(sharpeDifference) : [],
  );
  const [lowest, highest] = extentOf([0, ...unclear]);
  return comparisons.some(
    ({ outcome, sharpeDifference: gap }) =>
      (outcome === 'better' && Number(gap) < highest) || (outcome === 'worse' && Number(gap) > lowest),
  );
}

function cautions({ run, evaluation }: ReportData): Content {
  const years = (run.dates.length - 1) / run.periodsPerYear;
  const history = years < 2 ? counted(run.dates.length - 1, `${run.frequency} return`) : `${years.toFixed(1)} years`;
  const isUnclear = evaluation.comparisons.some(({ outcome }) => outcome === 'indistinguishable');
  const notes = sentences(
    `These figures describe one past of ${history}, before any taxes, and are not a forecast.`,
    isUnclear && '“No clear difference” does not show that there is none, only that the data cannot tell.',
    hasUnevenFindings(evaluation) &&
      'A smaller gap can be the clearer one, where a strategy moves closely with the benchmark.',
    longSpells(evaluation) && 'The strategies lead and trail in long spells, so the findings may be too confident.',
    survivorship(run),
  );
  return text('note', notes);
}
