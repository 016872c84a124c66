import type { z } from 'zod';
import type { Member, NoParams, ParamsOf } from '../../common/index.js';
import type { PooledMoments, Vector } from '../../math/index.js';

/** One window's rows, as an estimator is handed them. */
export interface WindowSample<Params = unknown> {
  readonly length: number;
  /** T × n, row by row. */
  readonly returns: Vector;
  readonly row: (t: number) => Vector;
  /** The moments of all rows, equally weighted. */
  readonly moments: () => Required<PooledMoments>;
  readonly params: Params;
}

export type ForecastKind = 'mean' | 'covariance';

/** Listed in `all.ts`, its name is a value of the study's `estimator.mean` or `estimator.covariance`, by its `kind`. */
export interface EstimatorDefinition<Name extends string, Kind, Shape extends z.ZodRawShape> extends Member<
  Name,
  Shape
> {
  readonly kind: Kind;
  estimate(sample: WindowSample<ParamsOf<Shape>>): Vector;
}

export const defineEstimator = <Name extends string, Kind extends ForecastKind, Shape extends z.ZodRawShape = NoParams>(
  estimator: EstimatorDefinition<Name, Kind, Shape>,
) => estimator;
