// What a reader must know before trusting the verdict.
import { formatCount, groupBy } from '../common/index.js';
import { MIN_TEST_PERIODS } from './arithmetic.js';
import type { Evidence } from './evaluation.js';
import type { Run, TestedStrategy } from './run.js';
import { namesSetApart } from './set-apart.js';
import { decimal, listAndVerb, listOf, namesOf, type Sentence } from './wording.js';

/** An autocorrelation above this overstates a yearly Sharpe ratio by about as much (Lo 2002). */
const MATERIAL_AUTOCORRELATION = 0.15;
/** Fewer assets are likely to be indices or funds, not a list of companies. */
const FEWEST_FOR_SURVIVORSHIP = 5;

export const caveatsOf = (run: Run, evidence: Evidence): Sentence[] => [
  endingOf(run, 'failed'),
  ...untested(run, evidence),
  fallbacks(run, evidence),
  ...absentCosts(run),
  breakEven(run, evidence),
  longSpells(evidence),
  smoothReturns(run, evidence),
  emptyPeriods(run, evidence),
  survivorship(run),
];

const traded = ({ rebalances, periods }: TestedStrategy): boolean => rebalances.length > 0 && periods.length > 0;

export const tradedFree = (track: TestedStrategy): boolean =>
  traded(track) && track.periods.tradingCost.every((cost) => cost === 0);

export function endingOf({ strategies: tracks }: Run, status: Exclude<TestedStrategy['status'], 'ok'>): Sentence {
  const ended = tracks.filter((track) => track.status === status);
  if (ended.length === 0) return false;
  const when = ended.length === 1 && ended[0].endedOn ? ` on ${ended[0].endedOn}` : '';
  const names = namesOf(ended);
  if (status === 'ruined') return `${listAndVerb(names, 'was', 'were')} ruined${when}.`;
  return `${listOf(names)} failed${when}, and cannot be tested.`;
}

function untested({ strategies: tracks }: Run, evidence: Evidence): string[] {
  const explained = new Set([...namesOf(tracks.filter(({ status }) => status !== 'ok')), ...namesSetApart(evidence)]);
  if (explained.has(evidence.benchmark)) return [];
  const open = evidence.comparisons.filter(({ strategy, reason }) => reason && !explained.has(strategy));
  return [...groupBy(open, ({ reason }) => reason)].map(
    ([reason, group]) => `For ${listOf(group.map(({ strategy }) => strategy))} there is ${reason}.`,
  );
}

function fallbacks({ strategies: tracks }: Run, { strategies }: Evidence): Sentence {
  const shares = strategies
    .map(({ name, fallbacks: count }, i) => ({ name, count, of: tracks[i].rebalances.length }))
    .filter(({ count, of }) => count > 0 && count < of)
    .sort((a, b) => b.count / b.of - a.count / a.of)
    .map(({ name, count, of }) => `${name} (${formatCount(count)} of ${formatCount(of)})`);
  if (shares.length === 0) return false;
  return `Some rebalances were fallbacks, where the strategy gave no weights: ${listOf(shares)}.`;
}

function absentCosts({ strategies: tracks, benchmark }: Run): Sentence[] {
  const free = tracks.filter(tradedFree);
  const who = free.length === tracks.filter(traded).length ? '' : ` to ${listOf(namesOf(free))}`;
  const brought = tracks.filter(({ use, name }) => use === 'series' && name !== benchmark);
  return [
    free.length > 0 && `No trading costs were charged${who}, which flatters whatever trades most.`,
    brought.length > 0 &&
      `The returns of ${listOf(namesOf(brought))} are taken as given: no costs were taken off them.`,
  ];
}

/** Of the largest significant lead. A lead that may be luck gets a mention only where trading was free. */
function breakEven({ strategies: tracks }: Run, { strategies, comparisons, benchmark }: Evidence): Sentence {
  const leads = comparisons
    .flatMap(({ strategy, outcome, sharpeDifference: lead }) =>
      lead !== null && lead > 0 && outcome !== 'untested' ? { strategy, outcome, lead } : [],
    )
    .sort((a, b) => b.lead - a.lead);
  const winner = leads.find(({ outcome }) => outcome === 'better');
  const best = (winner ?? leads.at(0))?.strategy;
  const bps = strategies.find(({ name }) => name === best)?.metrics.breakEvenCostBps ?? null;
  if (bps === null || !(winner || tracks.some((track) => track.name === best && tradedFree(track)))) return false;
  const lead = `The ${winner ? '' : 'apparent '}lead of ${best} over ${benchmark}`;
  return `${lead} would be gone at a trading cost of ${bps < 2 ? decimal(bps) : formatCount(Math.round(bps))} basis points.`;
}

export function longSpells({ slowDependence, benchmark, comparisons }: Evidence): Sentence {
  if (!slowDependence) return false;
  const { strategies, inRun, blockLength, usualBlockLength } = slowDependence;
  const isWider = inRun && strategies.length < comparisons.filter(({ pValue }) => pValue !== null).length;
  const blocks = `longer blocks (${blockLength} periods in place of ${usualBlockLength})`;
  const found =
    isWider || strategies.length === 0
      ? `The strategies lead and trail each other in long spells (slow dependence), so the adjusted p-values and the confidence set use ${blocks}.`
      : `${listAndVerb(strategies, 'leads and trails', 'lead and trail')} ${benchmark} in long spells (slow dependence), so ${strategies.length === 1 ? 'its test uses' : 'their tests use'} ${blocks}.`;
  return `${found} Few such spells fit in the history, so even these tests may be too confident.`;
}

function smoothReturns({ dates }: Run, { strategies }: Evidence): Sentence {
  const periods = dates.length - 1;
  // Three standard errors, so that chance seldom raises the warning.
  const threshold = Math.max(MATERIAL_AUTOCORRELATION, 3 / Math.sqrt(periods));
  const smooth = strategies.filter(
    ({ metrics, neverDecided }) =>
      !neverDecided && metrics.sharpe !== null && (metrics.autocorrelation ?? 0) > threshold,
  );
  if (periods < MIN_TEST_PERIODS || smooth.length === 0) return false;
  return (
    `The returns of ${listOf(namesOf(smooth))} are autocorrelated. The tests against the benchmark allow for that, ` +
    'but yearly volatility is understated, and the probabilistic and deflated Sharpe ratios are too confident.'
  );
}

/** The data cannot show how its assets were chosen, only that none of them ever left. */
export function survivorship({ assets, strategies, study }: Run): Sentence {
  const hasMembership = (study as { data?: { membership?: unknown } }).data?.membership !== undefined;
  if (assets.length < FEWEST_FOR_SURVIVORSHIP || hasMembership) return false;
  if (strategies.some(({ delistings }) => delistings.length > 0)) return false;
  return 'No asset that was held was ever delisted. If the assets were chosen because they lasted, the returns are too high (survivorship bias).';
}

function emptyPeriods({ dates }: Run, { strategies }: Evidence): Sentence {
  const empty = strategies[0].periods.filter(({ observations }) => observations === 0).map(({ name }) => `"${name}"`);
  return empty.length > 0 && `The run, from ${dates[0]} to ${dates.at(-1)}, has no returns in ${listOf(empty)}.`;
}
