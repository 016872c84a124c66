import type { z } from 'zod';
import type { Context, Strategy } from '../backtest/index.js';
import { checked, InputError, TailwalkError } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import {
  limitsFor,
  Optimizer,
  riskLimitsFor,
  type Constraints,
  type Highs,
  type Limits,
  type SolverChoice,
} from '../optimize/index.js';
import type { Term } from '../terms/index.js';

/** Sets up one decision outside a backtest, with nothing held. `changes` replace limits that the constraints give. */
type ContextFactory = (window: Window, constraints?: Constraints, changes?: Partial<Limits>) => Context;

/** Each solve of one factory starts from the answer before it. */
export function contextFactory(solver?: SolverChoice, highs?: Highs, tracking?: Term): ContextFactory {
  const optimizer = new Optimizer(solver, highs);
  const trackingError = () => {
    if (tracking) return tracking;
    const cure = 'Give trackingError: trackingError(window, periodsPerYear, benchmark) beside the constraints.';
    throw new InputError('BAD_OPTIONS', `Outside a study, maxTrackingError has no benchmark. ${cure}`);
  };
  return (window, constraints = {}, changes = {}) => {
    const limits = { ...limitsFor(constraints, window, { trackingError }), ...changes };
    const riskLimits = riskLimitsFor(constraints, window);
    return {
      date: window.dates[window.length - 1],
      window,
      weights: new Float64Array(window.assets.length),
      limits,
      optimize: (problem) => optimizer.solve(problem, limits, riskLimits),
      riskFree: 0,
      periodsPerYear: 1,
      series: {},
      scores: (score) => {
        throw new TailwalkError('BAD_SCORE', `There is no ${JSON.stringify(score)} outside a study.`);
      },
      trackingError,
      state: {},
      // Only strategies that optimise come here, and they give no warnings.
      warn: () => undefined,
    };
  };
}

/** The weights of a built-in strategy that optimises. */
export function weightsOf<Schema extends z.ZodType>(
  strategy: Strategy<Schema>,
  context: Context,
  params: unknown = {},
): number[] {
  const parsed = strategy.params
    ? checked(strategy.params, params, `params of ${strategy.name}`)
    : (params as z.output<Schema>);
  const answer = strategy.allocate(context, parsed);
  if (typeof answer === 'object' && 'weights' in answer && answer.weights instanceof Float64Array)
    return [...answer.weights];
  throw new TailwalkError('NO_SOLUTION', `${strategy.name} does not answer with a solution.`);
}
