import type { z } from 'zod';
import type { Window } from '../estimate/index.js';
import type { Limits, Optimize, Solution } from '../optimize/index.js';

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
  /** This strategy's memory from one decision to the next. It starts empty. */
  readonly state: Record<string, unknown>;
  /** Adds a warning to the run. Each `code` is shown once, with its first message and the number of dates. */
  readonly warn: (code: string, message: string) => void;
}

/** Weights in the order of the window's assets, or by name, where an asset left out gets 0. They sum to one. */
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
  /** Called once before any work: why these parameters cannot suit the data, with the cure, or undefined. */
  validate?(setting: Setting, params: z.output<Schema>): string | undefined;
  /** The weight that the strategy gives to each sorted loss of `length` scenarios, worst first, for the report. */
  spectrum?(length: number, params: z.output<Schema>): ArrayLike<number>;
  allocate(context: Context, params: z.output<Schema>): Allocation | Promise<Allocation>;
}

/** What is known of a study before its first decision. */
export interface Setting {
  /** Every asset of the data. */
  readonly assets: readonly string[];
  /** How many of them are eligible at the first decision. */
  readonly eligible: number;
  /** The number of returns in the first window. */
  readonly window: number;
}

/** Gives a strategy its types. */
export const defineStrategy = <Schema extends z.ZodType>(strategy: Strategy<Schema>): Strategy<Schema> => strategy;

export function isStrategy(value: unknown): value is Strategy {
  const { name, allocate } = (value ?? {}) as Partial<Strategy>;
  return typeof name === 'string' && name !== '' && typeof allocate === 'function';
}
