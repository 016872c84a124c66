import { formatCount, inPercent } from '../common/index.js';
import { caveatsOf, endingOf, tradedFree } from './caveats.js';
import type { Comparison, Evidence, Verdict } from './evaluation.js';
import { factorNotes, factorsInHeadline } from './factor-notes.js';
import type { Run } from './run.js';
import { selectionNotes } from './selection-notes.js';
import { namesSetApart, neverDecidedClause, setApartNote } from './set-apart.js';
import { decimal, fitHeadline, listAndVerb, listOf, testInWords, type Sentence } from './wording.js';

type Tested = { readonly [Key in keyof Comparison]: NonNullable<Comparison[Key]> };

/** The comparisons that could be made. `worse` starts with the worst, and the other two with the best. */
type Standings = Readonly<Record<'tested' | 'better' | 'worse', readonly Tested[]>>;

const wasTested = (comparison: Comparison): comparison is Tested => comparison.outcome !== 'untested';

const strategiesOf = (comparisons: readonly Comparison[]): string[] => comparisons.map(({ strategy }) => strategy);

/** What the tests show, and no more. */
export function verdictOf(run: Run, evidence: Evidence): Verdict {
  const tested = evidence.comparisons.filter(wasTested).sort((a, b) => b.sharpeDifference - a.sharpeDifference);
  const better = tested.filter(({ outcome }) => outcome === 'better');
  const worse = tested.filter(({ outcome }) => outcome === 'worse').reverse();
  const standings = { tested, better, worse };
  // Ruin matters more than any Sharpe ratio, so it belongs in the headline.
  const headline = [headlineOf(run, evidence, standings), ...factorsInHeadline(better), endingOf(run, 'ruined')]
    .filter(Boolean)
    .join(' ');
  const apart = namesSetApart(evidence);
  const details = [
    apart.length > 0 && setApartNote(apart),
    ...(tested.length > 0 ? extremes(evidence, standings) : []),
    nearMisses(evidence, standings),
    ...factorNotes(run, tested, evidence.significance),
    tested.length > 0 && basis(run, evidence, standings),
    ...selectionNotes(evidence, better.at(0)?.strategy),
    ...caveatsOf(run, evidence),
  ];
  return { outcome: outcomeOf(standings), headline, details: details.filter((detail) => detail !== false) };
}

function outcomeOf({ tested, better, worse }: Standings): Verdict['outcome'] {
  if (tested.length === 0) return 'untested';
  if (better.length > 0) return worse.length > 0 ? 'mixed' : 'better';
  return worse.length > 0 ? 'worse' : 'indistinguishable';
}

function headlineOf({ strategies: tracks }: Run, evidence: Evidence, { tested, better, worse }: Standings): string {
  const { comparisons } = evidence;
  const isEqualWeight = tracks.some(
    ({ name, use }) => name === evidence.benchmark && name === use && use === 'equal-weight',
  );
  const benchmark = isEqualWeight ? 'equal weight (1/n)' : evidence.benchmark;
  const apart = namesSetApart(evidence);
  if (apart.includes(evidence.benchmark))
    return `The benchmark ${neverDecidedClause([benchmark])}, so nothing can be tested against it. Fix it, or name another.`;
  if (comparisons.length === 0) return `There is no strategy to compare with ${benchmark}.`;
  if (tested.length === 0) {
    const open = strategiesOf(comparisons).filter((name) => !apart.includes(name));
    if (open.length === 0) return `${neverDecidedClause(apart)}, so there is nothing to compare with ${benchmark}.`;
    const who = open.length === 1 ? open[0] : 'the strategies';
    return `There is not enough data to test ${who} against ${benchmark}.`;
  }

  const trailing = `${whoHas(strategiesOf(worse), comparisons.length)} a significantly lower`;
  if (better.length > 0) {
    const winners = new Set(strategiesOf(better));
    const proviso = tracks.every((track) => !winners.has(track.name) || tradedFree(track))
      ? ' before trading costs'
      : '';
    const who = whoHas([...winners], comparisons.length);
    const leading = `${who} a significantly higher Sharpe ratio than ${benchmark}${proviso}`;
    return worse.length > 0 ? `${leading}; ${trailing} one.` : `${leading}.`;
  }
  if (worse.length === comparisons.length) {
    const who = areFew(strategiesOf(worse)) ? trailing : 'Every strategy has a significantly lower';
    return `${who} Sharpe ratio than ${benchmark}.`;
  }
  if (worse.length > 0) return `No strategy is shown to beat ${benchmark}; ${trailing} Sharpe ratio.`;
  const none = tested.length < comparisons.length ? 'No strategy that could be tested' : 'No strategy';
  const who = tested.length === 1 ? `${tested[0].strategy} cannot` : `${none} can`;
  return `${who} be told apart from ${benchmark} by its Sharpe ratio.`;
}

const areFew = (names: readonly string[]): boolean => names.length === 1 || fitHeadline(names);

/** A headline counts the strategies whose names would bury it. */
const whoHas = (names: readonly string[], outOf: number): string =>
  areFew(names)
    ? listAndVerb(names, 'has', 'have')
    : `${formatCount(names.length)} of the ${formatCount(outOf)} strategies have`;

/** The figures of the highest Sharpe ratio, and of the first that the headline names on each side. */
function extremes({ benchmark, significance, strategies }: Evidence, { tested, better, worse }: Standings): string[] {
  const sharpeOf = new Map(strategies.map(({ name, metrics }) => [name, metrics.sharpe ?? 0]));
  const shown = (name: string) => decimal(sharpeOf.get(name) ?? 0);
  const sentences = [...new Set([tested[0], ...better.slice(0, 1), ...worse.slice(0, 1)])].map((comparison) => {
    const { strategy, sharpeDifference } = comparison;
    const isLeader = comparison === tested[0] && tested.length > 1;
    const place = sharpeDifference > 0 ? 'is furthest ahead' : 'comes closest';
    return (
      `${strategy} ${isLeader ? `${place}, with` : 'has'} a Sharpe ratio of ${shown(strategy)} against ${shown(benchmark)} for ${benchmark}: ` +
      `a difference of ${decimal(sharpeDifference)} (${testInWords(comparison, significance)}).`
    );
  });
  const winner = better.at(0)?.strategy;
  if (winner === undefined || (sharpeOf.get(winner) ?? 0) >= 0) return sentences;
  const warning = 'a negative Sharpe ratio improves with more risk alone';
  return [...sentences, `Even ${winner} earned less than the risk-free rate, and ${warning}.`];
}

/** Those whose intervals exclude zero, which a reader would otherwise take to contradict the headline. */
function nearMisses({ significance, trials }: Evidence, { tested }: Standings): Sentence {
  const missed = tested.filter(({ outcome, pValue }) => outcome === 'indistinguishable' && pValue <= significance);
  const sides = {
    better: missed.filter(({ sharpeDifference }) => sharpeDifference > 0),
    worse: missed.filter(({ sharpeDifference }) => sharpeDifference < 0).reverse(),
  };
  const looks = Object.entries(sides).flatMap(([word, side]) =>
    side.length > 0 ? `${listOf(strategiesOf(side))} would look ${word}` : [],
  );
  if (looks.length === 0) return false;
  return `Tested alone, ${looks.join(', and ')}, but not once the ${formatCount(trials)} strategies tried are allowed for.`;
}

function basis(run: Run, { significance }: Evidence, { tested, better }: Standings): string {
  const { dates, frequency, periodsPerYear } = run;
  const periods = dates.length - 1;
  const data = `${formatCount(periods)} ${frequency} returns (${(periods / periodsPerYear).toFixed(1)} years)`;
  const adjusted = tested.some(({ adjustedPValue, pValue }) => adjustedPValue > pValue);
  const adjustment = adjusted ? ', adjusted for the number of strategies' : '';
  const method = `The tests are at the ${inPercent(significance)} level${adjustment}, on ${data}.`;
  const undecided = better.length === 0 && tested[0].outcome === 'indistinguishable';
  return undecided
    ? `${method} Finding no difference does not show that there is none: any value in the interval fits the data.`
    : method;
}
