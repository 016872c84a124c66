import { endOf, isUnmetLimit } from '../../backtest/index.js';
import { counted } from '../../common/index.js';
import { listOf, type Run } from '../../evaluate/index.js';
import { mean, sum } from '../../math/index.js';
import { formatCell } from '../page/format.js';
import { factsOf, text, type Block, type Content } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

const MOST_ALERTS = 4;

export function verdictSection(report: ReportData): Content {
  const { headline, details } = report.evaluation.verdict;
  return [text('headline', headline), { kind: 'list', items: details }, alerts(report), facts(report)];
}

/** What a reader must know before trusting the table. */
function alerts({ run, all }: ReportData): Block[] {
  const ended = run.strategies.filter(({ status }) => status !== 'ok');
  const lines = ended.slice(0, MOST_ALERTS).map(endOf);
  const numbers = [
    [ended.length - lines.length, 'more early end'],
    [run.warnings.length, 'warning'],
    [sum(all.map(({ fallbacks }) => fallbacks)), 'fallback'],
    [run.strategies.filter(({ caveats }) => caveats?.some(isUnmetLimit)).length, 'unmet limit'],
    [new Set(run.strategies.flatMap(({ delistings }) => delistings.map(({ asset }) => asset))).size, 'delisted asset'],
  ] as const;
  const others = numbers.filter(([number]) => number > 0).map(([number, noun]) => counted(number, noun));
  if (others.length > 0) lines.push(`See “Warnings and checks” for ${listOf(others)}.`);
  return lines.map((line) => text('alert', line));
}

function riskFreeRate({ riskFree, periodsPerYear }: Run): string {
  if (riskFree.every((rate) => rate === 0)) return 'Zero';
  const yearly = formatCell((1 + mean(riskFree)) ** periodsPerYear - 1, 'percent', 2);
  return riskFree.every((rate) => rate === riskFree[0]) ? `${yearly} a year` : `${yearly} a year on average`;
}

function facts({ run, hasCosts }: ReportData): Block {
  const traded = run.strategies.some(({ rebalances }) => rebalances.length > 0);
  return factsOf([
    ['Benchmark', run.benchmark],
    ['Other strategies', String(run.strategies.length - 1)],
    run.assets.length > 0 && ['Assets', String(run.assets.length)],
    [traded ? 'Out of sample' : 'Record', counted(run.dates.length - 1, `${run.frequency} return`)],
    ['Costs', hasCosts ? 'Deducted' : traded ? 'None charged' : 'As in the series'],
    ['Risk-free rate', riskFreeRate(run)],
  ]);
}
