// The JSON that `run --json` prints and `runStudy` returns.
import { wealthOf, type Attribution, type Delisting, type Rebalance, type Track } from '../backtest/index.js';
import type { Warning } from '../common/index.js';
import type { Frequency } from '../data/index.js';
import {
  differencesOf,
  type AssetStatistics,
  type Difference,
  type EvaluatedRun,
  type Evaluation,
  type StrategyEvaluation,
  type TestedStrategy,
} from '../evaluate/index.js';

/** What `runStudy` returns, and `tailwalk run --json` prints. */
export interface Result extends Omit<Evaluation, 'strategies' | 'benchmark'> {
  /** Its number in the database, or null if it is not stored. */
  readonly run: number | null;
  readonly title: string;
  readonly dataHash: string;
  readonly assets: readonly string[];
  /** From the first decision to the last date. */
  readonly dates: readonly string[];
  readonly frequency: Frequency;
  readonly periodsPerYear: number;
  /** What the strategies are compared with, whether or not it is one of them. */
  readonly benchmark: Pick<StrategyResult, 'name' | 'wealth' | 'metrics' | 'attribution' | 'factors'>;
  /** How each asset did alone, over the same dates. Null where the run has no assets, or an earlier release stored it. */
  readonly assetStatistics: AssetStatistics | null;
  /** Only in a comparison of runs: the settings in which they differ. */
  readonly differences?: readonly Difference[];
  readonly warnings: readonly Warning[];
  readonly strategies: readonly StrategyResult[];
}

/** One strategy's wealth, decisions and metrics. */
export interface StrategyResult
  extends
    StrategyEvaluation,
    Pick<Track, 'status' | 'endedOn' | 'reason'>,
    Pick<TestedStrategy, 'use' | 'params' | 'cell'> {
  /** One for each date, before that date's flows and trades: 0 from ruin on, null after a failure. */
  readonly wealth: readonly (number | null)[];
  /**
   * Where its money came from, up to the last of `wealth`. Null for a series from elsewhere, for a run that a comparison
   * cuts short, and where an earlier release stored too little.
   */
  readonly attribution: Attribution | null;
  readonly rebalances: readonly RebalanceResult[];
  readonly delistings: readonly Delisting[];
  /** For a tuned strategy: whom it followed from each date on which it switched. */
  readonly followed?: readonly { readonly date: string; readonly strategy: string }[];
}

/** One decision of a strategy. */
export interface RebalanceResult extends Omit<Rebalance, 'weights' | 'tradedWeights'> {
  /** The target, in the order of `assets`. What is short of one is cash. */
  readonly weights: readonly number[];
  /** The weights that were traded to instead, where prices moved during the lag and `maxTurnover` cut the trade. */
  readonly tradedWeights?: readonly number[];
}

export const resultOf = (evaluated: EvaluatedRun): Result => ({
  ...summaryOf(evaluated),
  strategies: [...strategyResults(evaluated)],
});

export function summaryOf({ run, evaluation }: EvaluatedRun): Omit<Result, 'strategies'> {
  const { title, dataHash, assets, dates, frequency, periodsPerYear } = run;
  const { strategies, benchmark: name, ...tests } = evaluation;
  const position = run.strategies.findIndex((strategy) => strategy.name === name);
  const benchmark = {
    name,
    wealth: wealthOf(run.strategies[position], dates.length),
    metrics: strategies[position].metrics,
    attribution: run.strategies[position].attribution ?? null,
    factors: strategies[position].factors,
  };
  const differences = differencesOf(run);
  return {
    run: run.id ?? null,
    title,
    dataHash,
    assets,
    dates,
    frequency,
    periodsPerYear,
    benchmark,
    ...tests,
    assetStatistics: run.assetStatistics ?? null,
    ...(differences && { differences }),
    warnings: run.warnings,
  };
}

/** One at a time, so that a large sweep can be printed without being held twice. */
function* strategyResults({ run, evaluation }: EvaluatedRun): Generator<StrategyResult> {
  for (const [position, strategy] of run.strategies.entries()) {
    if (!strategy.listed) continue;
    const { use, params, cell, status, endedOn, reason, attribution = null, delistings, tuning } = strategy;
    const { name, ...figures } = evaluation.strategies[position];
    const wealth = wealthOf(strategy, run.dates.length);
    const rebalances = Array.from(strategy.rebalances, ({ tradedWeights, ...rebalance }) => ({
      ...rebalance,
      weights: Array.from(rebalance.weights),
      ...(tradedWeights && { tradedWeights: Array.from(tradedWeights) }),
    }));
    yield {
      name,
      use,
      params,
      cell,
      status,
      endedOn,
      reason,
      ...figures,
      wealth,
      attribution,
      rebalances,
      delistings,
      followed: tuning?.followed,
    };
  }
}

/** The JSON of a result in pieces, since that of a large sweep would not fit in one string. */
export function* resultJson(evaluated: EvaluatedRun): Generator<string> {
  let separator = `${JSON.stringify(summaryOf(evaluated)).slice(0, -1)},"strategies":[`;
  for (const strategy of strategyResults(evaluated)) {
    yield separator + JSON.stringify(strategy);
    separator = ',';
  }
  yield ']}\n';
}
