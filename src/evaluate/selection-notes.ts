// The sentences of the verdict on how much of the winner is the luck of having been picked.
import { counted, formatCount, inPercent } from '../common/index.js';
import type { Evidence, Overfitting, TuningOutcome } from './evaluation.js';
import { namesSetApart } from './set-apart.js';
import { isRealChoice } from './sweeps.js';
import { decimal, listOf, percent, type Sentence } from './wording.js';

/** How many tuned strategies or records over universes get a mention. The report has them all. */
const MAX_MENTIONS = 3;

/** `winner` is the best of the strategies that beat the benchmark, if any did. */
export const selectionNotes = (evidence: Evidence, winner: string | undefined): Sentence[] => [
  confidenceSet(evidence),
  overfitting(evidence),
  deflation(evidence, winner),
  ...evidence.tuning.slice(0, MAX_MENTIONS).map(tuning),
  universes(evidence),
];

/** Only where it has at least halved the field. Of two strategies, the comparison has said it all. */
function confidenceSet({ confidenceSet: set, significance, strategies }: Evidence): Sentence {
  if (!set || set.excluded.length < Math.max(2, set.included.length)) return false;
  const who = `${set.included.length > 1 ? 'one of ' : ''}${listOf(set.included)}`;
  const among = set.included.length + set.excluded.length < strategies.length ? ' of those that could be tested' : '';
  return `With ${inPercent(1 - significance)} confidence, ${who} has the highest true Sharpe ratio${among}.`;
}

/** Of the widest choice, and of the most overfitted grid if that is worse. */
function overfitting(evidence: Evidence): Sentence {
  const choices = evidence.overfitting.filter(isRealChoice);
  if (choices.length === 0) return false;
  const [widest, ...others] = choices.sort((a, b) => b.candidates - a.candidates);
  const worst = others.sort((a, b) => b.probability - a.probability).at(0);
  const among = ({ family, candidates }: Overfitting) =>
    `the ${formatCount(candidates)} ${family === null ? 'strategies' : `settings of ${family}`}`;
  const sentences = [
    `The probability of overfitting is ${percent(widest.probability)}: that is how often the best of ${among(widest)}`,
    'on one half of the history falls below their median on the other. Pure luck gives 50%.',
    worst && worst.probability > widest.probability && `Among ${among(worst)} it is ${percent(worst.probability)}.`,
    `It ranks them against each other, not against ${evidence.benchmark}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function deflation({ strategies, trials, significance }: Evidence, winner: string | undefined): Sentence {
  const deflated = strategies.find(({ name }) => name === winner)?.deflatedSharpe ?? null;
  if (trials < 2 || deflated === null || deflated >= 1 - significance) return false;
  return (
    `The deflated Sharpe ratio of ${winner} is ${percent(deflated)}, short of ${inPercent(1 - significance)}: ` +
    `after ${formatCount(trials)} tries it is not shown to beat the risk-free rate.`
  );
}

function tuning({ strategy, sharpe, bestInHindsight, bestSharpe, candidates }: TuningOutcome): Sentence {
  if (sharpe === null || bestSharpe === null) return false;
  return (
    `Choosing as it went, ${strategy} reached a Sharpe ratio of ${decimal(sharpe)}. ` +
    `The best of its ${counted(candidates, 'candidate')} in hindsight, ${bestInHindsight}, had ${decimal(bestSharpe)}.`
  );
}

function universes(evidence: Evidence): Sentence {
  const [summary, apart] = [evidence.universes, new Set(namesSetApart(evidence))];
  const ranked = (summary?.strategies ?? []).filter(({ name, compared }) => compared > 0 && !apart.has(name));
  if (!summary || apart.has(summary.baseline) || ranked.length === 0) return false;
  ranked.sort((a, b) => b.wins / b.compared - a.wins / a.compared);
  const winners = ranked.filter(({ wins }) => wins > 0);
  const records = winners
    .slice(0, MAX_MENTIONS)
    .map(({ name, wins, compared }) => `${name} in ${formatCount(wins)} of ${formatCount(compared)}`);
  const others = winners.length > MAX_MENTIONS ? ', and by no other more often' : ', and by no other';
  const rest = ranked.length > records.length ? others : '';
  const record = records.length > 0 ? `beaten by ${listOf(records)}${rest}` : 'never beaten';
  return (
    `On other universes, the Sharpe ratio of ${summary.baseline} was ${record}. ` +
    'The universes share their data, so they are not independent evidence.'
  );
}
