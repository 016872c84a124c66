import { neverDecided, type Rules, type Track, type Tuning } from '../backtest/index.js';
import type { ChartPage, Warning } from '../common/index.js';
import type { Frequency } from '../data/index.js';
import type { AssetStatistics } from './asset-statistics.js';
import type { Lasting } from './evaluation.js';

/** One strategy of a run, with its place in the study. */
export interface TestedStrategy extends Track {
  /** The plugin's name or path; `tuned` or `blend`; or `series` for returns that were made elsewhere. */
  readonly use: string;
  readonly params: Readonly<Record<string, unknown>>;
  /** False for a benchmark that the study does not list: it serves the comparisons and the report only. */
  readonly listed: boolean;
  /** Set where the rebalances that would show it are left out, as in a run that was cut short for a comparison. */
  readonly neverDecided?: boolean;
  /** For a cell of a grid: the name that its cells share, and this cell's value of each swept key. */
  readonly cell?: { readonly family: string; readonly values: Readonly<Record<string, unknown>> };
  readonly tuning?: Tuning;
  /** How it selected and estimated, in periods of its window's `frequency` if that has one. */
  readonly stages?: Pick<Rules, 'select' | 'unselected' | 'safeAsset' | 'estimator'> & {
    readonly frequency?: Frequency;
  };
}

/** How one strategy did where the study was repeated. */
export interface RepeatedStrategy {
  readonly name: string;
  readonly status: Track['status'];
  readonly fallbacks: number;
  /** How many of its answers were not proved optimal, if any, and the largest of their gaps. */
  readonly unproved?: { readonly count: number; readonly gap: number };
  readonly metrics: Readonly<Record<string, number | null>>;
  /** Where the universes have a `fan`, and the strategy did not fail. */
  readonly path?: WealthPath;
}

/** An account on one bootstrapped history. */
export interface WealthPath {
  /** At each point of the fan, for as long as there is money. */
  readonly wealth: readonly number[];
  /** In years. */
  readonly ranOutAfter?: number;
}

/** The study repeated on one other universe: a subset of assets, a span of time or a bootstrapped history. */
export interface UniverseResult {
  readonly assets: readonly string[];
  readonly from: string;
  readonly to: string;
  /** With a `fan` and inflation: the price index at each of its points, over that of the first. */
  readonly prices?: readonly number[];
  /** In the order of the run's strategies, less any benchmark that is not a strategy. */
  readonly strategies: readonly RepeatedStrategy[];
}

/** The study repeated with another initial wealth. */
export interface CapacityResult {
  readonly initialWealth: number;
  /** In the order of the run's strategies, less any benchmark that is not a strategy. `largeTrades` counts dates. */
  readonly strategies: readonly (RepeatedStrategy & { readonly largeTrades: number })[];
}

/** By the name of each factor, its return in each period of a run. */
export type FactorReturns = Readonly<Record<string, readonly number[]>>;

/** What happened in a run. The evaluation and the report are functions of this alone. */
export interface Run {
  /** The run's number in its database, if it is stored. */
  readonly id?: number;
  readonly title: string;
  readonly version: string;
  /** The study as JSON data, with its defaults filled in. */
  readonly study: unknown;
  readonly dataHash: string;
  readonly assets: readonly string[];
  /** From the first decision to the last date. */
  readonly dates: readonly string[];
  readonly frequency: Frequency;
  readonly periodsPerYear: number;
  /** The risk-free return of each period: one fewer than `dates`. */
  readonly riskFree: readonly number[];
  /** With `inflation`: the price index as it was known on each date, or null. */
  readonly priceIndex?: readonly (number | null)[];
  /** With `evaluation.factors`. `flawOfFactors` has found nothing fatal in them. */
  readonly factors?: FactorReturns;
  readonly strategies: readonly TestedStrategy[];
  /** The name of the strategy that the others are compared with. */
  readonly benchmark: string;
  readonly warnings: readonly Warning[];
  /** Frontiers on the dates that the study chose. */
  readonly frontiers: readonly ChartPage[];
  /** `baseline` names the strategy that the others are compared with on each universe. */
  readonly universes?: {
    readonly description: string;
    readonly baseline: string;
    /** With flows on bootstrapped histories: the times at which their wealth is kept. */
    readonly fan?: Pick<Lasting, 'years' | 'withdraws'>;
    readonly outcomes: readonly UniverseResult[];
  };
  readonly capacity?: readonly CapacityResult[];
  /** A run of return series has none, and nor does one stored in format 4 or earlier. */
  readonly assetStatistics?: AssetStatistics;
}

/** A setting that is not the same in all the runs of a comparison. */
export interface Difference {
  /** Such as `costs.bps`, `strategies.cvar` or `strategies.cvar.params.confidence`. */
  readonly setting: string;
  /** In words, by the number of the run. */
  readonly values: Readonly<Record<string, string>>;
}

/** Undefined for a run that is not a comparison. */
export const differencesOf = (run: Run) => (run.study as { differences?: readonly Difference[] }).differences;

export const hasFlows = ({ strategies }: Run): boolean =>
  strategies.some(({ periods }) => periods.flow.some((flow) => flow !== 0));

export const hasNeverDecided = (strategy: TestedStrategy): boolean => strategy.neverDecided ?? neverDecided(strategy);
