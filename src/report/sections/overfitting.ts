import { counted } from '../../common/index.js';
import type { Overfitting, TuningOutcome } from '../../evaluate/index.js';
import { linesOf } from '../page/lines.js';
import { menuOf, sentences, type Block, type Section } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { strategyTable, tableOf, type Field } from '../page/strategy-table.js';
import { growthOf } from './wealth.js';

const MOST_SWITCHES = 200;
const SHARPE = { format: 'number', decimals: 2 } as const;

const groupName = ({ family }: Overfitting): string => family ?? 'All strategies';

const OVERFITTING_FIELDS: Field<Overfitting>[] = [
  { label: 'Choosing among', format: 'text', of: groupName },
  { label: 'Candidates', format: 'integer', of: ({ candidates }) => candidates },
  { label: 'Best in hindsight', format: 'text', of: ({ best }) => best },
  {
    label: 'Probability of overfitting',
    format: 'percent',
    decimals: 0,
    explanation: 'How often the pick fell in the worse half on the data that did not choose it. Pure luck gives 50%.',
    of: ({ probability }) => probability,
  },
  {
    label: 'Sharpe when chosen',
    ...SHARPE,
    explanation: 'The pick’s average Sharpe ratio on the half of history that chose it.',
    of: ({ inSampleSharpe }) => inSampleSharpe,
  },
  {
    label: 'Sharpe elsewhere',
    ...SHARPE,
    explanation: 'The pick’s average Sharpe ratio on the other half.',
    of: ({ outOfSampleSharpe }) => outOfSampleSharpe,
  },
  {
    label: 'Probability of loss',
    format: 'percent',
    decimals: 0,
    explanation: 'How often the pick earned less than the risk-free rate on the other half.',
    of: ({ probabilityOfLoss }) => probabilityOfLoss,
  },
];

const TUNING_FIELDS: Field<TuningOutcome>[] = [
  { label: 'Candidates', format: 'integer', of: ({ candidates }) => candidates },
  { label: 'Switches', format: 'integer', of: ({ switches }) => switches },
  {
    label: 'Tuned Sharpe',
    ...SHARPE,
    explanation: 'What choosing from the past alone achieved.',
    of: ({ sharpe }) => sharpe,
  },
  {
    label: 'Median Sharpe',
    ...SHARPE,
    explanation: 'What a typical candidate achieved.',
    of: ({ medianSharpe }) => medianSharpe,
  },
  {
    label: 'Best Sharpe',
    ...SHARPE,
    explanation: 'What the best candidate achieved, which nobody could have known to choose.',
    of: ({ bestSharpe }) => bestSharpe,
  },
  { label: 'Best in hindsight', format: 'text', of: ({ bestInHindsight }) => bestInHindsight },
];

export function overfittingSection({ evaluation: { overfitting } }: ReportData): Section {
  const caption =
    'Pick the best on half of the history, and see how it ranks on the other half, for many such splits (Bailey and others).';
  const table = tableOf({ title: 'Would the winner win again?', caption }, overfitting, OVERFITTING_FIELDS);
  const panels = overfitting.map((group) => ({ name: groupName(group), blocks: [ranks(group)] }));
  return {
    id: 'overfitting',
    title: 'Overfitting',
    blocks: overfitting.length > 0 ? [table, ...menuOf('Choosing among', panels)] : [],
  };
}

function ranks({ rankShares, splits }: Overfitting): Block {
  return {
    kind: 'chart',
    title: 'Where the pick ranked on the other half',
    caption: `Over ${counted(splits, 'split')}. Real skill piles up on the right; luck spreads evenly.`,
    chart: {
      kind: 'histogram',
      x: { label: 'Rank, from worst to best', format: 'percent' },
      counted: 'Splits',
      start: 0,
      width: 1 / rankShares.length,
      counts: rankShares.map((share) => Math.round(share * splits)),
      markers: [{ label: 'median', value: 0.5 }],
    },
  };
}

export function tuningSection(subject: ReportData): Section {
  const { tuning } = subject.evaluation;
  const caption = 'A tuned strategy follows the candidate with the best record so far, and pays for each switch.';
  const rows = tuning.map((outcome) => ({ ...outcome, name: outcome.strategy }));
  const table = strategyTable<(typeof rows)[number]>(
    { title: 'Tuned, beside the best in hindsight', caption },
    rows,
    TUNING_FIELDS,
  );
  const panels = tuning
    .filter(({ strategy }) => subject.featured.some(({ name }) => name === strategy))
    .map((outcome) => ({ name: outcome.strategy, blocks: tuningPanel(subject, outcome) }));
  return {
    id: 'tuning',
    title: 'Walk-forward tuning',
    blocks: tuning.length > 0 ? [table, ...menuOf('Tuned strategy', panels)] : [],
  };
}

function tuningPanel(subject: ReportData, { strategy, bestInHindsight }: TuningOutcome): Block[] {
  const { run, ranked } = subject;
  const strategies = ranked.filter(({ name }) => [run.benchmark, strategy, bestInHindsight].includes(name));
  const { chart, thinning } = linesOf(subject, { label: 'Wealth', format: 'number' }, growthOf, {
    strategies,
  });
  const followed = run.strategies.find(({ name }) => name === strategy)?.tuning?.followed ?? [];
  const caption =
    followed.length > MOST_SWITCHES ? `The last ${MOST_SWITCHES} of ${counted(followed.length, 'choice')}.` : undefined;
  return [
    {
      kind: 'chart',
      title: 'What hindsight was worth',
      caption: sentences('The tuned strategy, its best candidate and the benchmark.', thinning),
      chart,
    },
    tableOf({ title: 'What it followed', caption }, followed.slice(-MOST_SWITCHES), [
      { label: 'From', format: 'text', of: ({ date }) => date },
      { label: 'Candidate', format: 'text', of: (choice) => choice.strategy },
    ]),
  ];
}
