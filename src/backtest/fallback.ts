// The weights that the failure policy buys.
import { AllocationError } from '../common/index.js';
import {
  investUnderCaps,
  nearestAllowed,
  scaledToBudget,
  spendOnBreach,
  type Constraint,
  type Limits,
  type Optimizer,
} from '../optimize/index.js';

/** Undefined where the optimiser has no answer. */
export function unlessUnsolved<Value>(solve: () => Value): Value | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof AllocationError) return undefined;
    throw error;
  }
}

/** The weights nearest 1/n within the bounds. Where those conflict, the caps hold, and only what they bar is cash. */
export function nearestEqualWeights(limits: Limits, optimizer: Optimizer): Float64Array {
  const equal = new Float64Array(limits.upper.length).fill(1 / limits.upper.length);
  const nearest =
    unlessUnsolved(() => nearestAllowed({ limits, optimize: (problem) => optimizer.solve(problem, limits) }, equal)) ??
    unlessUnsolved(() => investUnderCaps(optimizer, limits, scaledToBudget(equal, limits))) ??
    equal.fill(0);
  return 'weights' in nearest ? nearest.weights : nearest;
}

/** Where `maxTurnover` puts the other limits out of reach: the trade that comes closest to them, and the reason to record. */
export function workBack(
  optimizer: Optimizer,
  limits: Limits,
  extra?: readonly Constraint[],
): { readonly weights: Float64Array; readonly reason?: string } | undefined {
  const weights = unlessUnsolved(() => spendOnBreach(optimizer, limits, extra));
  const reason =
    'maxTurnover puts the other constraints out of reach, so all of it was spent on making the breach as small as it can be.';
  return weights && { weights, reason };
}
