import { counted, field, type TableField } from '../../common/index.js';
import { isRealChoice, type Overfitting, type TuningOutcome } from '../../evaluate/index.js';
import { linesOf } from '../page/lines.js';
import { chartBlock, menuOf, sentences, type Content, type Pane } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { RATIO, strategyTable, tableBlock, WHOLE_PERCENT } from '../page/tables.js';
import { growthOf, WEALTH } from './wealth.js';

const MOST_SWITCHES = 200;

const groupName = ({ family }: Overfitting): string => family ?? 'All strategies';

const OVERFITTING_FIELDS: TableField<Overfitting>[] = [
  field('Choosing among', 'text', groupName),
  field('Candidates', 'integer', 'candidates'),
  field('Best in hindsight', 'text', 'best'),
  field(
    'Probability of overfitting',
    WHOLE_PERCENT,
    'probability',
    'How often the pick fell in the worse half on the data that did not choose it. Pure luck gives 50%.',
  ),
  field(
    'Sharpe when chosen',
    RATIO,
    'inSampleSharpe',
    'The pick’s average Sharpe ratio on the half of history that chose it.',
  ),
  field('Sharpe elsewhere', RATIO, 'outOfSampleSharpe', 'The pick’s average Sharpe ratio on the other half.'),
  field(
    'Probability of loss',
    WHOLE_PERCENT,
    'probabilityOfLoss',
    'How often the pick earned less than the risk-free rate on the other half.',
  ),
];

const TUNING_FIELDS: TableField<TuningOutcome>[] = [
  field('Candidates', 'integer', 'candidates'),
  field('Switches', 'integer', 'switches'),
  field('Tuned Sharpe', RATIO, 'sharpe', 'What choosing from the past alone achieved.'),
  field('Median Sharpe', RATIO, 'medianSharpe', 'What a typical candidate achieved.'),
  field(
    'Best Sharpe',
    RATIO,
    'bestSharpe',
    'What the best candidate achieved, which nobody could have known to choose.',
  ),
  field('Best in hindsight', 'text', 'bestInHindsight'),
];

export function overfittingSection({ evaluation }: ReportData): Content {
  const overfitting = evaluation.overfitting.filter(isRealChoice);
  const caption =
    'Pick the best on half of the history, and see how it ranks on the other half, for many such splits (Bailey and others).';
  const table = tableBlock('Would the winner win again?', caption, overfitting, OVERFITTING_FIELDS);
  const panes = overfitting.map((group): Pane => [groupName(group), ranks(group)]);
  return overfitting.length > 0 && [table, menuOf('Choosing among', panes)];
}

function ranks({ rankShares, splits }: Overfitting): Content {
  const caption = `Over ${counted(splits, 'split')}. Real skill piles up on the right; luck spreads evenly.`;
  return chartBlock('Where the pick ranked on the other half', caption, {
    kind: 'histogram',
    x: { label: 'Rank, from worst to best', format: 'percent' },
    counted: 'Splits',
    start: 0,
    width: 1 / rankShares.length,
    counts: rankShares.map((share) => Math.round(share * splits)),
    markers: [{ label: 'median', value: 0.5 }],
  });
}

export function tuningSection(report: ReportData): Content {
  const { tuning } = report.evaluation;
  const caption = 'A tuned strategy follows the candidate with the best record so far, and pays for each switch.';
  const rows = tuning.map((outcome) => ({ ...outcome, name: outcome.strategy }));
  const table = strategyTable('Tuned, beside the best in hindsight', caption, rows, TUNING_FIELDS);
  const panes = tuning.map((outcome): Pane => [outcome.strategy, hindsight(report, outcome)]);
  return tuning.length > 0 && [table, menuOf('Tuned strategy', panes)];
}

function hindsight(report: ReportData, { strategy, bestInHindsight }: TuningOutcome): Content {
  const { run, ranked, featured } = report;
  const followed = featured.find(({ name }) => name === strategy)?.track.tuning?.followed;
  if (!followed) return false;
  const strategies = ranked.filter(({ name }) => [run.benchmark, strategy, bestInHindsight].includes(name));
  const { chart, thinning } = linesOf(report, WEALTH, growthOf, { strategies });
  const about = sentences('The tuned strategy, its best candidate and the benchmark.', thinning);
  const cut = followed.length > MOST_SWITCHES && `The last ${MOST_SWITCHES} of ${counted(followed.length, 'choice')}.`;
  return [
    chartBlock('What hindsight was worth', about, chart),
    tableBlock('What it followed', sentences(cut), followed.slice(-MOST_SWITCHES), [
      field('From', 'text', 'date'),
      field('Candidate', 'text', 'strategy'),
    ]),
  ];
}
