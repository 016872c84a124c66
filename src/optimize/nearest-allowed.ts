import { sum } from '../math/index.js';
import { distanceFrom } from '../terms/index.js';
import { positionLimits, type Limits } from './problem/limits.js';
import { objectiveOf, type Optimize, type Problem, type Solution } from './problem/problem.js';
import { violation } from './problem/rules.js';

/** Weights that sum to one, scaled to the allowed sum nearest to that. Others stay as they are. */
export const scaledToBudget = (weights: Float64Array, { budget = 1 }: Limits): Float64Array =>
  budget !== 1 && Math.abs(sum(weights) - 1) < 1e-8 ? weights.map((weight) => budget * weight + 0) : weights;

/** `weights`, scaled to the budget, if the limits on positions allow them; otherwise the allowed weights nearest to them. */
export function nearestAllowed(
  { limits, optimize }: { readonly limits: Limits; readonly optimize: Optimize },
  weights: ArrayLike<number>,
): Float64Array | Solution {
  const target = scaledToBudget(new Float64Array(weights), limits);
  if (violation(target, positionLimits(limits)) === undefined) return target;
  return optimize({ minimize: distanceFrom(target), rules: 'positions' });
}

/** Whether a problem only seeks the allowed weights nearest to some others, as `nearestAllowed` does. */
export const isProjection = (problem: Problem): boolean =>
  problem.rules === 'positions' &&
  'minimize' in problem &&
  objectiveOf(problem).parts.every(({ piece }) => piece.kind === 'quadratic' && piece.centre);
