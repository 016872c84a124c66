import { InputError } from '../common/index.js';
import { normalPdf, normalQuantile, studentPdf, studentQuantile } from '../math/index.js';

/** A tail measure of normal or Student's t returns. */
export interface EllipticalRisk {
  readonly measure: 'var' | 'cvar';
  readonly confidence: number;
  /** ν of Student's t. Default: the normal distribution. */
  readonly dof?: number;
}

/** The k for which the VaR or CVaR of elliptical returns is −μᵀx + k·σ(x) (Birbil, Frenk, Kaynar and Noyan, 2008). */
export function ellipticalFactor({ measure, confidence: alpha, dof: nu }: EllipticalRisk): number {
  if (!['var', 'cvar'].includes(measure)) {
    throw new InputError('BAD_DISTRIBUTION', `measure is "${measure}", but must be "var" or "cvar".`);
  }
  if (!(alpha >= 0 && alpha < 1) || (nu !== undefined && !(nu > 2))) {
    throw new InputError(
      'BAD_DISTRIBUTION',
      `confidence is ${alpha} and dof is ${nu}. Give a fraction such as 0.95, and any dof above 2.`,
    );
  }
  if (measure === 'cvar' && alpha === 0) return 0;
  if (nu === undefined) {
    const q = normalQuantile(alpha);
    return measure === 'var' ? q : normalPdf(q) / (1 - alpha);
  }
  const q = studentQuantile(alpha, nu);
  const k = measure === 'var' ? q : (studentPdf(q, nu) * (nu + q * q)) / ((nu - 1) * (1 - alpha));
  // Student's t has the variance ν/(ν − 2), and Q must stay the covariance.
  return k * Math.sqrt((nu - 2) / nu);
}
