// How far the true mean may be from its estimate μ (Zhu, Coleman and Li, 2009).
import { AllocationError } from '../common/index.js';
import { drawMultinormal, type Random } from '../math/index.js';
import type { Window } from './window.js';

/** How the unknown mean is spread around μ: with covariance Q/T, or by the far wider `chi` rule. */
export type Sampling = 'resample' | 'chi';

type Estimates = Pick<Window, 'length' | 'mean' | 'covariance'>;

/** 400 MB of draws. */
const MOST_DRAWN = 50_000_000;

/** For `validate`: why this sampling cannot serve a window of this size, or undefined. */
export function checkSampling(
  { window, eligible }: { readonly window: number; readonly eligible: number },
  { sampling, samples = 0 }: { readonly sampling: Sampling; readonly samples?: number },
): string | undefined {
  if (!['resample', 'chi'].includes(sampling)) return `sampling is "${sampling}", but must be "resample" or "chi".`;
  if (sampling === 'chi' && window <= eligible) {
    return (
      `sampling "chi" needs more returns than assets, but the window has ${window} returns of ${eligible} assets. ` +
      `Use sampling "resample", or a window of more than ${eligible}.`
    );
  }
  if (samples * eligible <= MOST_DRAWN) return undefined;
  return `samples is ${samples}, too many to hold for ${eligible} assets. Use at most ${Math.floor(MOST_DRAWN / eligible)}, or leave it out.`;
}

/** The c for which the unknown mean is normal around μ with covariance cQ. */
export function meanUncertainty({ length: T, mean: { length: n } }: Estimates, sampling: Sampling): number {
  const problem = checkSampling({ window: T, eligible: n }, { sampling });
  if (problem) throw new AllocationError('BAD_SAMPLING', problem);
  return sampling === 'chi' ? ((T - 1) * n) / (T * (T - n)) : 1 / T;
}

/** `length` draws of the unknown mean, as scenarios. */
export function sampleMeans(
  window: Estimates,
  sampling: Sampling,
  length: number,
  random: Random,
): { length: number; returns: Float64Array } {
  const c = meanUncertainty(window, sampling);
  const covariance = window.covariance.map((value) => c * value);
  return { length, returns: drawMultinormal(window.mean, covariance, length, random) };
}
