import { formatCount, groupBy } from '../../common/index.js';
import {
  hasFlows,
  shownComparisons,
  type Comparison,
  type EvaluatedRun,
  type Evaluation,
  type Run,
  type StrategyEvaluation,
  type TestedStrategy,
} from '../../evaluate/index.js';
import type { Vector } from '../../math/index.js';
import { MOST_CLEAR_LINES } from './chart.js';

/** All that is known of one strategy. */
export interface ReportedStrategy extends StrategyEvaluation {
  readonly track: TestedStrategy;
  readonly comparison?: Comparison;
}

/** What a report is about, arranged for its sections. */
export interface ReportData extends EvaluatedRun {
  readonly benchmark: ReportedStrategy;
  /** In the run's order. */
  readonly all: readonly ReportedStrategy[];
  /** By Sharpe ratio, downwards, without the reference and those that are set apart. */
  readonly ranked: readonly ReportedStrategy[];
  /** The 1/n that is run though the study neither lists it nor has it as its benchmark. */
  readonly reference?: ReportedStrategy;
  /** Those that never made a decision of their own. */
  readonly setApart: readonly ReportedStrategy[];
  /** The benchmark, and those of `ranked` that have charts and a colour of their own. */
  readonly featured: readonly ReportedStrategy[];
  /** The featured, in the order of their colours. */
  readonly coloured: readonly ReportedStrategy[];
  /** For each of `coloured`, the number of its family. */
  readonly families: readonly number[];
  /** How many of `coloured` stand out where all their lines would tangle. */
  readonly prominent: number;
  /** The featured that start switched off in the legend. */
  readonly hidden: readonly ReportedStrategy[];
  /** A sentence on who is featured, unless all are. */
  readonly selection?: string;
  readonly hasCosts: boolean;
  readonly hasFlows: boolean;
}

/** The benchmark, and seven colours in each of eight dashes. */
const MOST_FEATURED = 57;
const FEATURED_OF_MANY = 22;
const MOST_LINES = 16;
const FEWEST_PROMINENT = 4;

/** Copies that differ by rounding keep the run's order. */
const SAME_SHARPE = 1e-9;

export const bySharpe = ({ metrics: a }: ReportedStrategy, { metrics: b }: ReportedStrategy): number =>
  a.sharpe === null || b.sharpe === null
    ? Number(a.sharpe === null) - Number(b.sharpe === null)
    : Math.round((b.sharpe - a.sharpe) / SAME_SHARPE);

/** The cells of a large grid must not crowd out the strategies that the study names one by one. */
function leadersOf(ranked: readonly ReportedStrategy[], benchmark: ReportedStrategy, { tuning }: Evaluation) {
  const tuned = new Set(tuning.flatMap(({ strategy, bestInHindsight }) => [strategy, bestInHindsight]));
  const bestOfGrids = [...groupBy(ranked, (each) => each.track.cell?.family ?? each).values()].map(([best]) => best);
  return [...new Set([benchmark, ...ranked.filter(({ name }) => tuned.has(name)), ...bestOfGrids])];
}

/** A family is a grid, or the other uses of one model. The benchmark, which comes first, is in none. */
function familiesOf([, ...others]: readonly ReportedStrategy[]): number[] {
  const keys = others.map(({ track: { cell, use, name } }) =>
    cell ? `grid ${cell.family}` : use === 'series' ? `series ${name}` : `model ${use}`,
  );
  const distinct = [...new Set(keys)];
  // One hue for all would tell nothing.
  return [-1, ...keys.map((key, k) => (distinct.length === 1 ? k : distinct.indexOf(key)))];
}

const isAny = (amounts: Vector): boolean => amounts.some((amount) => amount !== 0);

export function reportDataOf({ run, evaluation }: EvaluatedRun): ReportData {
  const comparisons = shownComparisons(evaluation);
  const all = run.strategies.map((track, k): ReportedStrategy => ({
    ...evaluation.strategies[k],
    track,
    comparison: comparisons.get(track.name),
  }));
  const benchmark = all.find(({ name }) => name === run.benchmark);
  if (!benchmark) throw new Error(`The run has no strategy for its benchmark, "${run.benchmark}".`);
  const reference = all.find((strategy) => !strategy.track.listed && strategy !== benchmark);
  const deciders = all.filter((strategy) => !strategy.neverDecided && strategy !== reference);
  const ranked = deciders.toSorted(bySharpe);
  const leaders = leadersOf(ranked, benchmark, evaluation);
  const order = [...new Set(ranked.length > MOST_CLEAR_LINES ? [...leaders, ...ranked] : [benchmark, ...deciders])];
  const coloured = order.length > MOST_FEATURED ? order.slice(0, FEATURED_OF_MANY) : order;
  const selection = `Of ${formatCount(order.length)} strategies, ${coloured.length} are shown: the benchmark and the leaders by Sharpe ratio, not a fair sample.`;
  return {
    run,
    evaluation,
    benchmark,
    all,
    ranked,
    reference,
    setApart: all.filter(({ neverDecided }) => neverDecided),
    featured: [...new Set([...ranked, benchmark])].filter((strategy) => coloured.includes(strategy)),
    coloured,
    families: familiesOf(coloured),
    prominent: Math.max(FEWEST_PROMINENT, Math.min(MOST_CLEAR_LINES, leaders.length)),
    hidden: ranked.length > MOST_LINES ? coloured.slice(MOST_CLEAR_LINES) : [],
    selection: coloured.length < order.length ? selection : undefined,
    hasCosts: run.strategies.some(({ periods }) => isAny(periods.tradingCost) || isAny(periods.holdingCost)),
    hasFlows: hasFlows(run),
  };
}

/** The only strategies whose weights a report reads. */
export const featuredTracks = (evaluated: EvaluatedRun): TestedStrategy[] =>
  reportDataOf(evaluated).featured.map(({ track }) => track);

const PERIOD_NAMES = { daily: 'day', weekly: 'week', monthly: 'month', quarterly: 'quarter', yearly: 'year' };

/** "week", for a weekly run. */
export const periodName = ({ frequency }: Pick<Run, 'frequency'>): string => PERIOD_NAMES[frequency];
