import { AllocationError } from '../common/index.js';
import { diagonal } from '../math/index.js';
import type { Window } from './window.js';

/** Each asset's σᵢ = √Qᵢᵢ. */
export const volatilities = ({ covariance }: Pick<Window, 'covariance'>): Float64Array =>
  diagonal(covariance).map(Math.sqrt);

/** A volatility below this is the rounding in a constant return. */
const NO_VOLATILITY = 1e-12;

/** Each asset's σᵢ, for a rule that divides by it. An asset that never moves makes this window a failure. */
export function positiveVolatilities(window: Pick<Window, 'assets' | 'covariance'>): Float64Array {
  const sigmas = volatilities(window);
  const still = sigmas.findIndex((sigma) => sigma < NO_VOLATILITY);
  if (still < 0) return sigmas;
  throw new AllocationError(
    'NO_VARIANCE',
    `${window.assets[still]} has no variance in this window, and the strategy divides by it. To leave it out, give it min and max 0 in this strategy's constraints.bounds.`,
  );
}
