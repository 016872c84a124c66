import type { z } from 'zod';
import { checked } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import {
  checkConstraints,
  constraintsSchema,
  type Constraints,
  type Highs,
  type Problem,
  type Solution,
  type SolverChoice,
} from '../optimize/index.js';
import type { Term } from '../terms/index.js';
import { contextFactory } from './context-factory.js';

/** One window, and the constraints under which it is solved. */
export interface WindowInput {
  readonly window: Window;
  /** As in a study. Default: long only. */
  readonly constraints?: z.input<typeof constraintsSchema>;
  /** What `maxTrackingError` limits. */
  readonly trackingError?: Term;
  readonly solver?: SolverChoice;
}

/** With `setsExposure`, the weights need not sum to one. */
export function checkedConstraints({ window, constraints = {} }: WindowInput, setsExposure = false): Constraints {
  const parsed = checked(constraintsSchema, constraints, 'constraints');
  checkConstraints(parsed, window.assets, 'constraints', setsExposure);
  return parsed;
}

/**
 * Solves one problem outside a backtest, and checks the answer.
 *
 * @example await optimizeWindow({ window, constraints: { maxWeight: 0.2 } }, { minimize: variance(window) })
 */
export async function optimizeWindow(input: WindowInput, problem: Problem, highs?: Highs): Promise<Solution> {
  const constraints = checkedConstraints(input);
  return contextFactory(input.solver, highs, input.trackingError)(input.window, constraints).optimize(problem);
}
