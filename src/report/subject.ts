import { formatCount } from '../common/wording.js';
import type { Comparison, Evaluation, StrategyEvaluation } from '../evaluate/evaluation.js';
import type { Entry, Run } from '../evaluate/run.js';
import { shownComparisons } from '../evaluate/set-apart.js';

/** All that is known of one strategy. */
export interface Strategy extends StrategyEvaluation {
  readonly entry: Entry;
  readonly comparison?: Comparison;
}

/** What a report is about, arranged for its sections. */
export interface Subject {
  readonly run: Run;
  readonly evaluation: Evaluation;
  readonly benchmark: Strategy;
  /** In the run's order. */
  readonly all: readonly Strategy[];
  /** By Sharpe ratio, downwards, without those that are set apart. */
  readonly ranked: readonly Strategy[];
  /** Those that never made a decision of their own. */
  readonly setApart: readonly Strategy[];
  /** The benchmark, and those of `ranked` that have charts and a colour of their own. */
  readonly featured: readonly Strategy[];
  /** The featured, in the order of their colours. */
  readonly coloured: readonly Strategy[];
  /** The featured that start switched off in the legend. */
  readonly hidden: readonly Strategy[];
  /** A sentence on who is featured, unless all are. */
  readonly selection?: string;
  readonly hasCosts: boolean;
  readonly hasFlows: boolean;
}

/** The benchmark, and seven colours in each of eight dashes. */
const MOST_FEATURED = 57;
const FEATURED_OF_MANY = 22;
const MOST_LINES = 16;
const LINES_OF_MANY = 8;

const bySharpe = ({ metrics: a }: Strategy, { metrics: b }: Strategy): number =>
  a.sharpe === null || b.sharpe === null ? Number(a.sharpe === null) - Number(b.sharpe === null) : b.sharpe - a.sharpe;

/** The cells of a large grid must not crowd out the strategies that the study names one by one. */
function byInterest(ranked: readonly Strategy[], benchmark: Strategy, { tuning }: Evaluation): Strategy[] {
  const tuned = new Set(tuning.flatMap(({ strategy, bestInHindsight }) => [strategy, bestInHindsight]));
  const families = new Set<string>();
  const leaders = ranked.filter(
    ({ entry: { cell } }) => !cell || (!families.has(cell.family) && families.add(cell.family)),
  );
  return [...new Set([benchmark, ...ranked.filter(({ name }) => tuned.has(name)), ...leaders, ...ranked])];
}

export function subjectOf(run: Run, evaluation: Evaluation): Subject {
  const comparisons = shownComparisons(evaluation);
  const all = run.entries.map((entry, k): Strategy => ({
    ...evaluation.strategies[k],
    entry,
    comparison: comparisons.get(entry.name),
  }));
  const benchmark = all.find(({ name }) => name === run.benchmark);
  if (!benchmark) throw new Error(`The run has no entry for its benchmark, "${run.benchmark}".`);
  const deciders = all.filter(({ neverDecided }) => !neverDecided);
  const ranked = deciders.toSorted(bySharpe);
  const crowded = ranked.length > MOST_LINES;
  const order = crowded ? byInterest(ranked, benchmark, evaluation) : [...new Set([benchmark, ...deciders])];
  const coloured = order.length > MOST_FEATURED ? order.slice(0, FEATURED_OF_MANY) : order;
  const selection = `Of ${formatCount(order.length)} strategies, ${coloured.length} are shown: the benchmark and the leaders by Sharpe ratio, not a fair sample.`;
  return {
    run,
    evaluation,
    benchmark,
    all,
    ranked,
    setApart: all.filter(({ neverDecided }) => neverDecided),
    featured: [...new Set([...ranked, benchmark])].filter((strategy) => coloured.includes(strategy)),
    coloured,
    hidden: crowded ? coloured.slice(LINES_OF_MANY) : [],
    selection: coloured.length < order.length ? selection : undefined,
    hasCosts: run.entries.some(({ periods }) =>
      periods.some(({ tradingCost, holdingCost }) => tradingCost + holdingCost !== 0),
    ),
    hasFlows: run.entries.some(({ periods }) => periods.some(({ flow }) => flow !== 0)),
  };
}

const PERIOD_NAMES = { daily: 'day', weekly: 'week', monthly: 'month', quarterly: 'quarter', yearly: 'year' };

/** "week", for a weekly run. */
export const periodName = ({ frequency }: Run): string => PERIOD_NAMES[frequency];
