import { diagonal, mean, type Vector } from '../../math/index.js';

/** (1 − s)S + s·vI, with v = tr S/n. `intensity` gives s, before it is capped at 1, from v and Σ(S − vI)ᵢⱼ² > 0. */
export function shrunkToIdentity(
  covariance: Float64Array,
  intensity: (distance: number, level: number) => number,
): Vector {
  const variances = diagonal(covariance);
  const level = mean(variances);
  const target = (k: number) => (k % (variances.length + 1) === 0 ? level : 0);
  const distance = covariance.reduce((total, value, k) => total + (value - target(k)) ** 2, 0);
  if (distance === 0) return covariance;
  const share = Math.min(1, intensity(distance, level));
  return covariance.map((value, k) => value + share * (target(k) - value));
}
