// The sentences of the verdict on how much of a lead is exposure to the factors.
import { formatCount } from '../common/index.js';
import { mean } from '../math/index.js';
import type { Comparison, LeadAfterFactors } from './evaluation.js';
import type { Run } from './run.js';
import { decimal, fitHeadline, listOf, testInWords, type Sentence } from './wording.js';

type Lead = LeadAfterFactors & Pick<Comparison, 'strategy'>;

const leadsOf = (comparisons: readonly Comparison[]): Lead[] =>
  comparisons.flatMap(({ strategy, afterFactors }) => (afterFactors ? { strategy, ...afterFactors } : []));

/** For the headline, which has just named the `winners`. */
export function factorsInHeadline(winners: readonly Comparison[]): Sentence[] {
  const leads = leadsOf(winners);
  const [exposed, remaining] = ['exposure', 'remains'].map((one) => leads.filter(({ outcome }) => outcome === one));
  const which = (some: readonly Lead[]) => {
    const names = some.map(({ strategy }) => strategy);
    if (some.length === winners.length) return some.length === 1 ? 'that lead' : 'those leads';
    if (!fitHeadline(names)) return `${formatCount(some.length)} of those leads`;
    return `the ${some.length === 1 ? 'lead' : 'leads'} of ${listOf(names)}`;
  };
  const allowing = (some: readonly Lead[], singular: string, plural: string) =>
    `After allowing for the factors, ${which(some)} ${some.length === 1 ? singular : plural}.`;
  const main = listOf([...new Set(exposed.map(({ mainFactor }) => mainFactor))]);
  const extent = exposed.every(({ remainder }) => remainder <= 0)
    ? `all of ${which(exposed)}`
    : `most of ${which(exposed)}, and the rest could be luck`;
  const isAllUnclear = leads.length > 0 && exposed.length + remaining.length === 0;
  return [
    exposed.length > 0 && `Factor exposure, mainly to ${main}, accounts for ${extent}.`,
    remaining.length > 0 && allowing(remaining, 'remains significant', 'remain significant'),
    isAllUnclear &&
      (leads.every(({ explained, remainder }) => explained < remainder)
        ? `The factors account for less than half of ${which(leads)}, but the test that allows for them is inconclusive.`
        : allowing(leads, 'is no longer significant', 'are no longer significant')),
  ];
}

/** The figures of the best winner with each outcome or, with no winner, of the strategy that is furthest ahead. */
export function factorNotes({ factors }: Run, tested: readonly Comparison[], significance: number): Sentence[] {
  if (!factors) return [];
  const winners = leadsOf(tested.filter(({ outcome }) => outcome === 'better'));
  const ahead = leadsOf(tested.filter(({ sharpeDifference }) => Number(sharpeDifference) > 0));
  const firstOfEach = winners.filter((lead) => lead === winners.find(({ outcome }) => outcome === lead.outcome));
  return (winners.length > 0 ? firstOfEach : ahead.slice(0, 1)).map((lead) => {
    const { strategy, explained, remainder, mainFactor, outcome } = lead;
    const whole = `${strategy} ${winners.length > 0 ? 'leads' : 'appears to lead'} by ${decimal(explained + remainder)}`;
    const part = explained <= 0 ? 'none' : remainder <= 0 ? 'all' : decimal(explained);
    // Less exposure than the benchmark's to a factor that lost is a gain too.
    const side = mean(Float64Array.from(factors[mainFactor])) > 0 ? 'more' : 'less';
    const cause =
      outcome === 'exposure'
        ? `, mainly through ${side} exposure to ${mainFactor} for each unit of risk than the benchmark has`
        : '';
    return (
      `${whole}, and the factors account for ${part} of that${cause}. ` +
      `After allowing for them, the Sharpe difference is ${decimal(remainder)} (${testInWords(lead, significance)}).` +
      (outcome === 'remains' ? ' Factors that the study does not name could still explain it.' : '')
    );
  });
}
