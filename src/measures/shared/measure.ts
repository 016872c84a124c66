import { z } from 'zod';
import type { Member, NoParams, ParamsOf } from '../../common/index.js';
import type { Window } from '../../estimate/index.js';
import type { Term } from '../../terms/index.js';
import { testedTerm, type LossValue } from './tested-term.js';

/** Every parameter has a default, so that a grid may name measures alone. */
type MeasureShape = Readonly<Record<string, z.ZodDefault<z.ZodType>>>;

/** A convex risk measure. Listed in `all.ts`, it is an objective of `mean-risk`, a risk limit and a term for plugins. */
export interface Measure<Name extends string, Shape extends MeasureShape> extends Member<Name, Shape> {
  /** A limit below zero on it is then refused before any work. */
  readonly isNeverNegative?: boolean;
  /** Its value and slope in the weights. `scenarioTerm` makes them from those in the losses. */
  term(window: Window, params: ParamsOf<Shape>): Term;
}

/** A measure given by its formula in the portfolio's losses, one for each row. It is tested for convexity as it is used. */
export interface MeasureOfLosses<Name extends string, Shape extends MeasureShape> extends Omit<
  Measure<Name, Shape>,
  'term'
> {
  /** Its value, and its derivative by each loss. At a kink, give the derivatives of any one side. */
  ofLosses(losses: Float64Array, probabilities: Float64Array, params: ParamsOf<Shape>): LossValue;
}

/** A measure of your own, made by `defineMeasure`. */
export interface CustomMeasure extends Omit<Measure<string, MeasureShape>, 'term'> {
  term(window: Window, params: never): Term;
}

type Definition<One, Shape extends MeasureShape> = Omit<One, 'summary' | 'params'> & {
  readonly summary?: string;
  readonly params?: Shape | z.ZodObject<Shape>;
};

/** Makes a risk measure, from its formula in the losses or from other terms. */
export function defineMeasure<Name extends string, Shape extends MeasureShape = NoParams>(
  measure: Definition<Measure<Name, Shape>, Shape> | Definition<MeasureOfLosses<Name, Shape>, Shape>,
): Measure<Name, Shape> {
  const params = (measure.params instanceof z.ZodObject ? measure.params.shape : measure.params) as Shape | undefined;
  if (!('ofLosses' in measure)) return { summary: '', ...measure, params };
  const { ofLosses, ...rest } = measure;
  const term: Measure<Name, Shape>['term'] = (window, given) =>
    testedTerm(measure.name, window, (losses, probabilities) => ofLosses(losses, probabilities, given));
  return { summary: '', ...rest, params, term };
}

export function isMeasure(value: unknown): value is CustomMeasure {
  const { name, term } = (value ?? {}) as Partial<CustomMeasure>;
  return typeof name === 'string' && name !== '' && typeof term === 'function';
}

// `mean-risk` has one key for each name of a parameter, so measures that share a name share its schema.
export const confidenceParam = z
  .number()
  .min(0)
  .lt(1)
  .default(0.95)
  .describe('The confidence level, as a fraction: write 0.95, not 95 or 0.05.');
export const exponentParam = z
  .number()
  .gt(0)
  .max(1)
  .default(0.5)
  .describe('The exponent of the distortion. A lower value is more cautious.');
export const thresholdParam = z
  .number()
  .gt(-1, 'must be a return for one period, as a fraction such as 0.001')
  .lt(1, 'must be a return for one period, as a fraction such as 0.001')
  .default(0)
  .describe('The return for one period below which a shortfall is counted.');
