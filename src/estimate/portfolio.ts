import { InputError } from '../common/index.js';
import { multiply } from '../math/index.js';
import type { Window } from './window.js';

/** What these weights would have earned in each period of the window. */
export function portfolioReturns(
  { assets, returns }: Pick<Window, 'assets' | 'returns'>,
  weights: ArrayLike<number>,
): Float64Array {
  if (weights.length === assets.length) return multiply(returns, weights);
  throw new InputError('BAD_WEIGHTS', `Give a list of ${assets.length} weights, one for each asset of the window.`);
}
