import { counted } from '../../common/wording.js';
import { isUnmetLimit } from '../../engine/caveats.js';
import { endOf } from '../../engine/track.js';
import type { Run } from '../../evaluate/run.js';
import { listOf } from '../../evaluate/wording.js';
import { mean } from '../../math/statistics.js';
import { formatCell } from '../format.js';
import { type Block, type Fact, type Section, text } from '../page.js';
import type { Subject } from '../subject.js';

const MOST_ALERTS = 4;

export function verdictSection(subject: Subject): Section {
  const { headline, details } = subject.evaluation.verdict;
  const blocks: Block[] = [
    text('headline', headline),
    { kind: 'list', items: details },
    ...alerts(subject),
    { kind: 'facts', facts: facts(subject) },
  ];
  return { id: 'verdict', title: 'Verdict', blocks };
}

/** What a reader must know before trusting the table. */
function alerts({ run, all }: Subject): Block[] {
  const ended = run.entries.filter(({ status }) => status !== 'ok');
  const lines = ended.slice(0, MOST_ALERTS).map(endOf);
  const numbers = [
    [ended.length - lines.length, 'more early end'],
    [run.warnings.length, 'warning'],
    [all.reduce((total, { fallbacks }) => total + fallbacks, 0), 'fallback'],
    [run.entries.filter(({ caveats }) => caveats?.some(isUnmetLimit)).length, 'unmet limit'],
    [new Set(run.entries.flatMap(({ delistings }) => delistings.map(({ asset }) => asset))).size, 'delisted asset'],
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

function facts({ run, hasCosts }: Subject): Fact[] {
  const traded = run.entries.some(({ rebalances }) => rebalances.length > 0);
  return [
    ['Benchmark', run.benchmark],
    ['Other strategies', String(run.entries.length - 1)],
    ...(run.assets.length > 0 ? [['Assets', String(run.assets.length)] as const] : []),
    [traded ? 'Out of sample' : 'Record', counted(run.dates.length - 1, `${run.frequency} return`)],
    ['Costs', hasCosts ? 'Deducted' : traded ? 'None charged' : 'As in the series'],
    ['Risk-free rate', riskFreeRate(run)],
  ];
}
