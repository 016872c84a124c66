import { counted, field, inPercent } from '../../common/index.js';
import { findingOf } from '../../evaluate/index.js';
import { chartBlock, notEnoughData, sentences, type Content } from '../page/page.js';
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

export const finding = ({ run, evaluation }: ReportData): StrategyField =>
  field(
    'Finding',
    'text',
    ({ track, comparison }) => findingOf(track, run.benchmark, comparison),
    `Whether its Sharpe ratio differs from the benchmark’s by more than luck explains: a test at the ${inPercent(evaluation.significance)} level that allows for the number of strategies tried.`,
  );

export function significanceSection(report: ReportData): Content {
  const { evaluation, featured } = report;
  if (!featured.some(({ comparison }) => comparison)) return false;
  const confidence = inPercent(1 - evaluation.significance);
  return [
    { kind: 'list', items: evaluation.verdict.details },
    differences(report, confidence),
    tests(report, confidence),
    otherTests(report, confidence),
  ];
}

function differences({ run, featured, selection }: ReportData, confidence: string): Content {
  const rows = featured.flatMap(({ name, comparison }) => {
    if (!comparison) return [];
    const { interval, sharpeDifference: difference } = comparison;
    return { name, values: interval && difference !== null ? [interval.lower, difference, interval.upper] : null };
  });
  if (!rows.some(({ values }) => values)) return notEnoughData('to test any difference in Sharpe ratio');
  const caption = sentences(
    `Each line is a ${confidence} confidence interval. Where it crosses zero, luck alone could explain the difference.`,
    rows.length > 1 &&
      'The intervals take each strategy alone. The findings also allow for how many were tried, so they are more cautious.',
    selection,
  );
  return chartBlock(`Sharpe difference from ${run.benchmark}`, caption, {
    kind: 'intervals',
    x: { label: 'Sharpe difference', format: 'number' },
    marks: ['Lower end', 'Difference', 'Upper end'],
    rows,
  });
}

function tests(report: ReportData, confidence: string): Content {
  const bound = (label: string, end: 'lower' | 'upper'): StrategyField =>
    field(
      label,
      RATIO,
      ({ comparison }) => comparison?.interval?.[end],
      `The ${end} end of the ${confidence} confidence interval of the difference.`,
    );
  const table = strategyTable('Tests against the benchmark', report.selection, report.featured, [
    sharpeDifference,
    bound('Lower end', 'lower'),
    bound('Upper end', 'upper'),
    pValue,
    adjustedPValue,
    finding(report),
  ]);
  return { ...table, wraps: true };
}

/** These stand apart from the finding, since a strategy can well beat cash and still trail the benchmark. */
function otherTests({ evaluation, featured, selection }: ReportData, confidence: string): Content {
  const { confidenceSet, trials } = evaluation;
  const isBeaten = evaluation.comparisons.some(({ outcome }) => outcome === 'better');
  const standing = ({ name, comparison }: ReportedStrategy) => {
    if (confidenceSet?.excluded.includes(name)) return 'Ruled out';
    if (!confidenceSet?.included.includes(name)) return null;
    // The set is slow to rule anything out, and may keep a strategy that is shown to trail another.
    const trails = name === evaluation.benchmark ? isBeaten : comparison?.outcome === 'worse';
    return trails ? 'Ruled out by a finding' : 'Not ruled out';
  };
  const caption = sentences(
    'These tests are not against the benchmark, and change no finding. In a rising market, most strategies beat cash.',
    selection,
  );
  const fields: StrategyField[] = [
    field(
      'Confidence that it beats cash',
      'percent',
      'deflatedSharpe',
      `The deflated Sharpe ratio: confidence that the true Sharpe ratio is above zero, allowing for the luck of ${counted(trials, 'attempt')}.`,
    ),
    // Of two strategies, the test against the benchmark has said it all.
    ...(featured.length > 2
      ? [
          field(
            'As the best of all',
            'text',
            standing,
            `“Ruled out” is outside the ${confidence} model confidence set (Hansen, Lunde and Nason). The others are inside it.`,
          ),
        ]
      : []),
  ];
  const table = strategyTable('Other questions', caption, featured, fields.map(optional));
  return table.columns.length > 1 && table;
}
