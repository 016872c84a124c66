import { field, formatCount } from '../../common/index.js';
import { level, NEVER_DECIDED_REASON, type Comparison } from '../../evaluate/index.js';
import { chartBlock, notEnoughData, sentences, text, type Content } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { optional, RATIO, strategyTable, type StrategyField } from '../page/tables.js';

export const sharpeDifference: StrategyField = field(
  'Sharpe difference',
  RATIO,
  ({ comparison }) => comparison?.sharpeDifference,
  'The Sharpe ratio less that of the benchmark.',
);

const LUCK = 'How often luck alone gives so large a difference';

const pValueField = (label: string, key: 'pValue' | 'adjustedPValue', proviso: string): StrategyField =>
  field(label, 'probability', ({ comparison }) => comparison?.[key], `${LUCK}, ${proviso}.`);

const pValue = pValueField('p-value', 'pValue', 'for this strategy taken alone (Ledoit and Wolf)');

export const adjustedPValue = pValueField(
  'Adjusted p-value',
  'adjustedPValue',
  'allowing for the number of strategies tried (Holm)',
);

const FINDINGS: Record<Comparison['outcome'], string> = {
  better: 'Better',
  worse: 'Worse',
  indistinguishable: 'May be luck',
  untested: 'Not enough data',
};

export const finding = ({ evaluation }: ReportData): StrategyField =>
  field(
    'Finding',
    'text',
    ({ comparison, track }) =>
      comparison &&
      (comparison.outcome === 'untested' && track.status !== 'ok' ? 'Ended early' : FINDINGS[comparison.outcome]),
    `Its Sharpe ratio against the benchmark’s, by the adjusted p-value at the ${level(evaluation.significance)} level.`,
  );

export function significanceSection(report: ReportData): Content {
  const { evaluation, featured, benchmark } = report;
  if (!featured.some(({ comparison }) => comparison)) {
    const why = benchmark.neverDecided
      ? `The benchmark ${NEVER_DECIDED_REASON}, so nothing is tested against it.`
      : 'There is no strategy to compare with the benchmark.';
    return text('note', why);
  }
  const confidence = level(1 - evaluation.significance);
  return [differences(report, confidence), tests(report, confidence)];
}

function differences({ run, featured, selection }: ReportData, confidence: string): Content {
  const rows = featured.flatMap(({ name, comparison }) => {
    if (!comparison) return [];
    const { interval, sharpeDifference: difference } = comparison;
    return { name, values: interval && difference !== null ? [interval.lower, difference, interval.upper] : null };
  });
  if (!rows.some(({ values }) => values)) return notEnoughData('to test any difference in Sharpe ratio');
  const caption = sentences(
    `Each line is a ${confidence} confidence interval. Where it crosses zero, the difference may be luck.`,
    rows.length > 1 && 'The intervals take each strategy alone; the findings below allow for how many were tried.',
    selection,
  );
  return chartBlock(`Sharpe ratio less that of ${run.benchmark}`, caption, {
    kind: 'intervals',
    x: { label: 'Sharpe difference', format: 'number' },
    marks: ['Lower end', 'Difference', 'Upper end'],
    rows,
  });
}

function tests(report: ReportData, confidence: string): Content {
  const { evaluation, featured, selection } = report;
  const { confidenceSet, trials } = evaluation;
  const bound = (label: string, end: 'lower' | 'upper'): StrategyField =>
    field(
      label,
      RATIO,
      ({ comparison }) => comparison?.interval?.[end],
      `The ${end} end of the ${confidence} confidence interval of the difference.`,
    );
  const mayBeBest = ({ name }: ReportedStrategy) =>
    confidenceSet?.included.includes(name) ? 'Yes' : confidenceSet?.excluded.includes(name) ? 'No' : null;
  return strategyTable('Tests against the benchmark', selection, featured, [
    sharpeDifference,
    bound('Lower', 'lower'),
    bound('Upper', 'upper'),
    pValue,
    adjustedPValue,
    field(
      'Deflated Sharpe',
      'percent',
      'deflatedSharpe',
      `Confidence that the true Sharpe ratio is above zero, allowing for the luck of the best of ${formatCount(trials)} tried.`,
    ),
    optional(
      field(
        'May be the best',
        'text',
        mayBeBest,
        `Whether it is in the ${confidence} model confidence set (Hansen, Lunde and Nason).`,
      ),
    ),
    { ...finding(report), of: ({ comparison }) => comparison && (comparison.reason ?? FINDINGS[comparison.outcome]) },
  ]);
}
