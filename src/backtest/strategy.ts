import type { z } from 'zod';
import type { KnownSeriesByName } from '../data/index.js';
import type { Window } from '../estimate/index.js';
import type { Limits, Optimize, Solution } from '../optimize/index.js';
import type { Score } from '../select/index.js';
import type { Term } from '../terms/index.js';

/** What a strategy is handed on a rebalancing date. */
export interface Context {
  readonly date: string;
  readonly window: Window;
  /** The drifted weights of the window's assets. All zero before the first purchase. */
  readonly weights: Readonly<Float64Array>;
  /** The study's constraints on this date. */
  readonly limits: Limits;
  /** Solves a problem under the study's constraints, and checks the answer. */
  readonly optimize: Optimize;
  /** The latest known risk-free rate, for one period of the window. */
  readonly riskFree: number;
  /** How many of the window's periods make a year. */
  readonly periodsPerYear: number;
  /** The study's `series` by name, as they are known on this date. */
  readonly series: KnownSeriesByName;
  /** The score of each of the window's assets, as a step of `select` gives it. NaN for cash, and where a series has no value. */
  readonly scores: (score: Score) => Float64Array;
  /** The yearly tracking error against the study's benchmark series, or else 1/n. It needs `tracksBenchmark`. */
  readonly trackingError: () => Term;
  /** This strategy's memory from one decision to the next. It starts empty. */
  readonly state: Record<string, unknown>;
  /** Adds a warning to the run. Each `code` is shown once, with its first message and the number of dates. */
  readonly warn: (code: string, message: string) => void;
}

/** Weights in the order of the window's assets, or by name, where an asset left out gets 0. */
export type Weights = ArrayLike<number> | Readonly<Record<string, number>>;

/** Weights, a solution from `optimize`, or `'hold'` to leave the holdings as they have drifted. */
export type Allocation = Weights | Solution | 'hold';

/** A rule that turns the past into weights. Make one with `defineStrategy`. */
export interface Strategy<Schema extends z.ZodType = z.ZodType> {
  readonly name: string;
  readonly summary?: string;
  /** The parameters, as a zod object. */
  readonly params?: Schema;
  /**
   * Set it if all that the strategy remembers is in `state`. A broken run then goes on from its last checkpoint;
   * otherwise this strategy starts again from the first date.
   */
  readonly resumable?: boolean;
  /** Whether `window: 0` is refused for it. Default: it is for a built-in strategy, and not for your own. */
  readonly needsHistory?: boolean;
  /**
   * Set it if the weights need not sum to one. The rest is cash, borrowed if negative. The default bounds then do not
   * apply, and a weight beyond one that the study states is cut back to it.
   */
  readonly setsExposure?: boolean;
  /** Set it to use `trackingError`. A benchmark series must then cover the first window. */
  readonly tracksBenchmark?: boolean;
  /** The names of the series that it reads by asset, so that they are checked before any work. */
  reads?(params: z.output<Schema>): readonly string[];
  /** Called once before any work: why these parameters cannot suit the data, with the cure, or undefined. */
  validate?(setting: Setting, params: z.output<Schema>): string | undefined;
  /** The weight that the strategy gives to each sorted loss of `length` scenarios, worst first, for the report. */
  spectrum?(length: number, params: z.output<Schema>): ArrayLike<number>;
  /** The risk that `explain` divides among the assets, which have these weights. Default: the variance. */
  risk?(window: Window, params: z.output<Schema>, weights: Float64Array): Term;
  allocate(context: Context, params: z.output<Schema>): Allocation | Promise<Allocation>;
}

/** What is known of a study before its first decision. */
export interface Setting {
  /** Every asset of the data. */
  readonly assets: readonly string[];
  /** How many of them are eligible and selected at the first decision. */
  readonly eligible: number;
  /** The number of returns in the first window. */
  readonly window: number;
  /** Whether any asset's weight may be negative. */
  readonly allowsShorts?: boolean;
  /** For each of the study's series, the columns that hold some value other than 0. */
  readonly series?: Readonly<Record<string, readonly string[]>>;
}

/** Gives a strategy its types. */
export const defineStrategy = <Schema extends z.ZodType>(strategy: Strategy<Schema>): Strategy<Schema> => strategy;

export function isStrategy(value: unknown): value is Strategy {
  const { name, allocate } = (value ?? {}) as Partial<Strategy>;
  return typeof name === 'string' && name !== '' && typeof allocate === 'function';
}
