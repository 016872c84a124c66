import { z } from 'zod';
import type { Member, NoParams, ParamsOf } from '../../common/index.js';
import type { Window } from '../../estimate/index.js';
import type { Term } from '../../terms/index.js';

/** Every parameter has a default, so that a grid may name measures alone. */
type MeasureShape = Readonly<Record<string, z.ZodDefault<z.ZodType>>>;

/** A convex risk measure. Listed in `all.ts`, it is an objective of `mean-risk`, a risk limit and a term for plugins. */
export interface Measure<Name extends string, Shape extends MeasureShape> extends Member<Name, Shape> {
  /** A limit below zero on it is then refused before any work. */
  readonly isNeverNegative?: boolean;
  /** Its value and slope in the weights. `scenarioTerm` makes them from those in the losses. */
  term(window: Window, params: ParamsOf<Shape>): Term;
}

export const defineMeasure = <Name extends string, Shape extends MeasureShape = NoParams>(
  measure: Measure<Name, Shape>,
) => measure;

// `mean-risk` has one key for each name of a parameter, so measures that share a name share its schema.
export const confidenceParam = z
  .number()
  .min(0)
  .lt(1)
  .default(0.95)
  .describe('The level, as a fraction: 0.95, not 95 or 0.05.');
export const exponentParam = z.number().gt(0).max(1).default(0.5).describe('Lower is more cautious; 1 is the least.');
