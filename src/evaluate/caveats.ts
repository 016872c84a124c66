// What a reader must know before trusting the verdict.
import { formatCount } from '../common/index.js';
import { MIN_TEST_PERIODS } from './arithmetic.js';
import type { Findings } from './evaluation.js';
import type { Run, TestedStrategy } from './run.js';
import { namesSetApart } from './set-apart.js';
import { decimal, listOf, subject } from './wording.js';

/** An autocorrelation above this overstates a yearly Sharpe ratio by about as much (Lo 2002). */
const MATERIAL_AUTOCORRELATION = 0.15;

export function caveatsOf(run: Run, findings: Findings): string[] {
  return [
    ...endingOf(run, 'failed'),
    ...untested(run, findings),
    ...fallbacks(run, findings),
    ...absentCosts(run),
    ...breakEven(run, findings),
    ...longSpells(findings),
    ...smoothReturns(run, findings),
    ...emptyPeriods(run, findings),
  ];
}

const namesOf = (named: readonly { name: string }[]): string[] => named.map(({ name }) => name);

const traded = ({ rebalances, periods }: TestedStrategy): boolean => rebalances.length > 0 && periods.length > 0;

export const tradedFree = (entry: TestedStrategy): boolean =>
  traded(entry) && entry.periods.every(({ tradingCost }) => tradingCost === 0);

export function endingOf({ strategies: entries }: Run, status: Exclude<TestedStrategy['status'], 'ok'>): string[] {
  const ended = entries.filter((entry) => entry.status === status);
  if (ended.length === 0) return [];
  const when = ended.length === 1 && ended[0].endedOn ? ` on ${ended[0].endedOn}` : '';
  const names = namesOf(ended);
  return [
    status === 'ruined'
      ? `${subject(names, 'was', 'were')} ruined${when}.`
      : `${listOf(names)} failed${when}, and cannot be tested.`,
  ];
}

function untested({ strategies: entries }: Run, findings: Findings): string[] {
  const explained = new Set([...namesOf(entries.filter(({ status }) => status !== 'ok')), ...namesSetApart(findings)]);
  if (explained.has(findings.benchmark)) return [];
  const open = findings.comparisons.filter(({ strategy, reason }) => reason && !explained.has(strategy));
  return [...new Set(open.map(({ reason }) => reason))].map((shared) => {
    const names = open.filter(({ reason }) => reason === shared).map(({ strategy }) => strategy);
    return `For ${listOf(names)} there is ${shared}.`;
  });
}

function fallbacks({ strategies: entries }: Run, { strategies }: Findings): string[] {
  const shares = strategies
    .map(({ name, fallbacks: count }, i) => ({ name, count, of: entries[i].rebalances.length }))
    .filter(({ count, of }) => count > 0 && count < of)
    .sort((a, b) => b.count / b.of - a.count / a.of)
    .map(({ name, count, of }) => `${name} (${formatCount(count)} of ${formatCount(of)})`);
  return shares.length > 0
    ? [`At some rebalances the failure policy set the weights, not the strategy: ${listOf(shares)}.`]
    : [];
}

function absentCosts({ strategies: entries, benchmark }: Run): string[] {
  const free = entries.filter(tradedFree);
  const who = free.length === entries.filter(traded).length ? '' : ` to ${listOf(namesOf(free))}`;
  const brought = entries.filter(({ use, name }) => use === 'series' && name !== benchmark);
  return [
    ...(free.length > 0 ? [`No trading costs were charged${who}, which flatters whatever trades most.`] : []),
    ...(brought.length > 0
      ? [`The returns of ${listOf(namesOf(brought))} are taken as given: no costs were taken off them.`]
      : []),
  ];
}

/** Of the largest significant lead. A lead that may be luck gets a mention only where trading was free. */
function breakEven({ strategies: entries }: Run, { strategies, comparisons, benchmark }: Findings): string[] {
  const leads = comparisons
    .flatMap(({ strategy, outcome, sharpeDifference: lead }) =>
      lead !== null && lead > 0 && outcome !== 'untested' ? { strategy, outcome, lead } : [],
    )
    .sort((a, b) => b.lead - a.lead);
  const winner = leads.find(({ outcome }) => outcome === 'better');
  const leader = (winner ?? leads.at(0))?.strategy;
  const bps = strategies.find(({ name }) => name === leader)?.metrics.breakEvenCostBps ?? null;
  if (bps === null || !(winner || entries.some((entry) => entry.name === leader && tradedFree(entry)))) return [];
  const lead = `The ${winner ? '' : 'apparent '}lead of ${leader} over ${benchmark}`;
  return [
    `${lead} would be gone at a trading cost of ${bps < 2 ? decimal(bps) : formatCount(Math.round(bps))} basis points.`,
  ];
}

function longSpells({ slowDependence, benchmark, comparisons }: Findings): string[] {
  if (!slowDependence) return [];
  const { strategies, inRun, blockLength, usualBlockLength } = slowDependence;
  const isWider = inRun && strategies.length < comparisons.filter(({ pValue }) => pValue !== null).length;
  const blocks = `longer blocks (${blockLength} periods in place of ${usualBlockLength})`;
  const found =
    isWider || strategies.length === 0
      ? `The strategies lead and trail each other in long spells (slow dependence), so the adjusted p-values and the confidence set use ${blocks}.`
      : `${subject(strategies, 'leads and trails', 'lead and trail')} ${benchmark} in long spells (slow dependence), so ${strategies.length === 1 ? 'its test uses' : 'their tests use'} ${blocks}.`;
  return [`${found} Few such spells fit in the history, so even these tests may be too confident.`];
}

function smoothReturns({ dates }: Run, { strategies }: Findings): string[] {
  const periods = dates.length - 1;
  // Three standard errors, so that chance seldom raises the warning.
  const threshold = Math.max(MATERIAL_AUTOCORRELATION, 3 / Math.sqrt(periods));
  const smooth = strategies.filter(
    ({ metrics, neverDecided }) =>
      !neverDecided && metrics.sharpe !== null && (metrics.autocorrelation ?? 0) > threshold,
  );
  if (periods < MIN_TEST_PERIODS || smooth.length === 0) return [];
  return [
    `The returns of ${listOf(namesOf(smooth))} are autocorrelated. The tests against the benchmark allow for that, ` +
      'but yearly volatility is understated, and the probabilistic and deflated Sharpe ratios are too confident.',
  ];
}

function emptyPeriods({ dates }: Run, { strategies }: Findings): string[] {
  const empty = strategies[0].periods.filter(({ observations }) => observations === 0).map(({ name }) => `"${name}"`);
  return empty.length > 0
    ? [`The run, from ${dates[0]} to ${dates[dates.length - 1]}, has no returns in ${listOf(empty)}.`]
    : [];
}
