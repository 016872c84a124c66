import { formatCount } from '../../common/index.js';
import { level, NEVER_DECIDED_REASON, type Comparison } from '../../evaluate/index.js';
import { NOT_ENOUGH_DATA } from '../page/format.js';
import { sentences, text, type Block, type ChartBlock, type Section } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { optional, strategyTable, type Field } from '../page/strategy-table.js';

export const sharpeDifference: Field = {
  label: 'Sharpe difference',
  format: 'number',
  decimals: 2,
  explanation: 'The Sharpe ratio less that of the benchmark.',
  of: ({ comparison }) => comparison?.sharpeDifference ?? null,
};

export const adjustedPValue: Field = {
  label: 'Adjusted p-value',
  format: 'probability',
  explanation: 'How often luck alone gives so large a difference, allowing for the number of strategies tried (Holm).',
  of: ({ comparison }) => comparison?.adjustedPValue ?? null,
};

const FINDINGS: Record<Comparison['outcome'], string> = {
  better: 'Better',
  worse: 'Worse',
  indistinguishable: 'May be luck',
  untested: 'Not enough data',
};

const findingOf = (comparison?: Comparison): string | null => (comparison ? FINDINGS[comparison.outcome] : null);

export const finding = ({ evaluation }: ReportData): Field => ({
  label: 'Finding',
  format: 'text',
  explanation: `Its Sharpe ratio against the benchmark’s, by the adjusted p-value at the ${level(evaluation.significance)} level.`,
  of: ({ comparison, entry }) =>
    comparison?.outcome === 'untested' && entry.status !== 'ok' ? 'Ended early' : findingOf(comparison),
});

export function significanceSection(subject: ReportData): Section {
  const { evaluation, featured } = subject;
  const compared = featured.filter(({ comparison }) => comparison);
  const heading = { id: 'significance', title: 'Skill or luck' };
  if (compared.length === 0) {
    const why = subject.benchmark.neverDecided
      ? `The benchmark ${NEVER_DECIDED_REASON}, so nothing is tested against it.`
      : 'There is no strategy to compare with the benchmark.';
    return { ...heading, blocks: [text('note', why)] };
  }
  const confidence = level(1 - evaluation.significance);
  const chart: Block = compared.some(({ comparison }) => comparison?.interval)
    ? differences(subject, compared, confidence)
    : text('note', `There is ${NOT_ENOUGH_DATA} to test any difference in Sharpe ratio.`);
  return { ...heading, blocks: [chart, tests(subject, confidence)] };
}

function differences(
  { run, selection }: ReportData,
  compared: readonly ReportedStrategy[],
  confidence: string,
): ChartBlock {
  const rows = compared.map(({ name, comparison }) => {
    const { interval, sharpeDifference: difference = null } = comparison ?? {};
    return { name, values: interval && difference !== null ? [interval.lower, difference, interval.upper] : null };
  });
  return {
    kind: 'chart',
    title: `Sharpe ratio less that of ${run.benchmark}`,
    caption: sentences(
      `Each line is a ${confidence} confidence interval. Where it crosses zero, the difference may be luck.`,
      compared.length > 1 &&
        'The intervals take each strategy alone; the findings below allow for how many were tried.',
      selection,
    ),
    chart: {
      kind: 'intervals',
      x: { label: 'Sharpe difference', format: 'number' },
      marks: ['Lower end', 'Difference', 'Upper end'],
      rows,
    },
  };
}

function tests(subject: ReportData, confidence: string): Block {
  const { evaluation, featured, selection } = subject;
  const { confidenceSet, trials } = evaluation;
  const bound = (label: string, end: 'lower' | 'upper'): Field => ({
    label,
    format: 'number',
    decimals: 2,
    explanation: `The ${end} end of the ${confidence} confidence interval of the difference.`,
    of: ({ comparison }) => comparison?.interval?.[end] ?? null,
  });
  const fields: Field[] = [
    sharpeDifference,
    bound('Lower', 'lower'),
    bound('Upper', 'upper'),
    {
      label: 'p-value',
      format: 'probability',
      explanation: 'How often luck alone gives so large a difference, for this strategy taken alone (Ledoit and Wolf).',
      of: ({ comparison }) => comparison?.pValue ?? null,
    },
    adjustedPValue,
    {
      label: 'Deflated Sharpe',
      format: 'percent',
      explanation: `Confidence that the true Sharpe ratio is above zero, allowing for the luck of the best of ${formatCount(trials)} tried.`,
      of: ({ deflatedSharpe }) => deflatedSharpe,
    },
    optional({
      label: 'May be the best',
      format: 'text',
      explanation: `Whether it is in the ${confidence} model confidence set (Hansen, Lunde and Nason).`,
      of: ({ name }) =>
        confidenceSet?.included.includes(name) ? 'Yes' : confidenceSet?.excluded.includes(name) ? 'No' : null,
    }),
    { ...finding(subject), of: ({ comparison }) => comparison?.reason ?? findingOf(comparison) },
  ];
  return strategyTable({ title: 'Tests against the benchmark', caption: selection }, featured, fields);
}
