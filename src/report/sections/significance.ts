import { formatCount } from '../../common/wording.js';
import { NEVER_DECIDED } from '../../evaluate/contender.js';
import type { Comparison } from '../../evaluate/evaluation.js';
import { level } from '../../evaluate/wording.js';
import { NOT_ENOUGH_DATA } from '../format.js';
import { type Block, type ChartBlock, type Section, sentences, text } from '../page.js';
import { type Field, optional, strategyTable } from '../strategy-table.js';
import type { Strategy, Subject } from '../subject.js';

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

export const finding = ({ evaluation }: Subject): Field => ({
  label: 'Finding',
  format: 'text',
  explanation: `Its Sharpe ratio against the benchmark’s, by the adjusted p-value at the ${level(evaluation.significance)} level.`,
  of: ({ comparison, entry }) =>
    comparison?.outcome === 'untested' && entry.status !== 'ok' ? 'Ended early' : findingOf(comparison),
});

export function significanceSection(subject: Subject): Section {
  const { evaluation, featured } = subject;
  const compared = featured.filter(({ comparison }) => comparison);
  const heading = { id: 'significance', title: 'Skill or luck' };
  if (compared.length === 0) {
    const why = subject.benchmark.neverDecided
      ? `The benchmark ${NEVER_DECIDED}, so nothing is tested against it.`
      : 'There is no strategy to compare with the benchmark.';
    return { ...heading, blocks: [text('note', why)] };
  }
  const confidence = level(1 - evaluation.significance);
  const chart: Block = compared.some(({ comparison }) => comparison?.interval)
    ? differences(subject, compared, confidence)
    : text('note', `There is ${NOT_ENOUGH_DATA} to test any difference in Sharpe ratio.`);
  return { ...heading, blocks: [chart, tests(subject, confidence)] };
}

function differences({ run, selection }: Subject, compared: readonly Strategy[], confidence: string): ChartBlock {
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

function tests(subject: Subject, confidence: string): Block {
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
