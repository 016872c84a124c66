import type { z } from 'zod';
import type { Member, NoParams, ParamsOf } from '../../common/index.js';
import type { KnownSeriesByName, SeriesByName } from '../../data/index.js';
import type { PooledMoments, Vector } from '../../math/index.js';

/** What a study knows at a decision, besides the window's rows. */
export interface DecisionFacts {
  readonly date: string;
  /** Of the window's periods. */
  readonly periodsPerYear: number;
  readonly riskFree: number;
  readonly series: KnownSeriesByName;
  /** For each column of a series of returns, one for each of the window's periods. NaN where it is not known. */
  seriesReturns(name: string): ReadonlyMap<string, Float64Array>;
}

/** A view's portfolio, over the window's assets, and its return for one period. */
export interface ActiveView {
  readonly portfolio: Vector;
  readonly return: number;
  readonly confidence: number;
}

/** One window's rows, as an estimator is handed them. */
export interface WindowSample<Params = unknown> {
  readonly assets: readonly string[];
  readonly length: number;
  /** T × n, row by row. */
  readonly returns: Vector;
  readonly row: (t: number) => Vector;
  /** The moments of all rows, equally weighted. */
  readonly moments: () => Required<PooledMoments>;
  /** From `scenarioHalfLife`. Undefined where all are equal. */
  readonly probabilities?: Vector;
  /** The earlier stages: a mean may ask for the covariance, and scenarios for both. */
  readonly covariance: () => Vector;
  readonly mean: () => Vector;
  readonly views: () => readonly ActiveView[];
  readonly facts: () => DecisionFacts;
  readonly params: Params;
}

export interface Estimates {
  mean: Vector;
  covariance: Vector;
  scenarios: Pick<WindowSample, 'returns' | 'probabilities'>;
}

export type ForecastKind = keyof Estimates;

/** A series that a rule reads. */
export interface SeriesUse {
  readonly name: string;
  /** Whether its columns are the assets. */
  readonly isByAsset: boolean;
}

/** Listed in `all.ts`, it is a value of the study's `estimator.mean`, `covariance` or `scenarios`, by its `kind`. */
export interface EstimatorDefinition<
  Name extends string,
  Kind extends ForecastKind,
  Shape extends z.ZodRawShape,
  Options extends z.ZodRawShape,
> extends Member<Name, Shape> {
  readonly kind: Kind;
  /** With these it is written as a mapping, of which `name` is a key: `{ factors: NAME }`. Without, as its name. */
  readonly options?: Options;
  /** What it gives, as a phrase for the report. Default: its summary. */
  inWords?(options: ParamsOf<Options>): string;
  reads?(options: ParamsOf<Options>): SeriesUse | undefined;
  /** Before any work: why it cannot suit these series, or a window of `length` returns. */
  refusal?(options: ParamsOf<Options>, series: SeriesByName, length: number): string | undefined;
  estimate(sample: WindowSample<ParamsOf<Shape>>, options: ParamsOf<Options>): Estimates[Kind];
}

export const defineBuiltInEstimator = <
  Name extends string,
  Kind extends ForecastKind,
  Shape extends z.ZodRawShape = NoParams,
  Options extends z.ZodRawShape = NoParams,
>(
  estimator: EstimatorDefinition<Name, Kind, Shape, Options>,
) => estimator;
