import { distanceFrom } from '../terms/index.js';
import { positionLimits, type Limits } from './problem/limits.js';
import type { Optimize, Solution } from './problem/problem.js';
import { violation } from './problem/rules.js';

/** `weights` if the study's bounds, groups and leverage allow them; otherwise the allowed weights nearest to them. */
export function nearestAllowed(
  { limits, optimize }: { readonly limits: Limits; readonly optimize: Optimize },
  weights: ArrayLike<number>,
): Float64Array | Solution {
  const target = new Float64Array(weights);
  if (violation(target, positionLimits(limits)) === undefined) return target;
  return optimize({ minimize: distanceFrom(target), rules: 'positions' });
}
