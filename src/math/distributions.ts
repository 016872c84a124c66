import chiSquareInverse from '@stdlib/stats-base-dists-chisquare-quantile';
import normalDistribution from '@stdlib/stats-base-dists-normal-cdf';
import normalDensity from '@stdlib/stats-base-dists-normal-pdf';
import normalInverse from '@stdlib/stats-base-dists-normal-quantile';
import studentDensity from '@stdlib/stats-base-dists-t-pdf';
import studentInverse from '@stdlib/stats-base-dists-t-quantile';
import { checkProbability } from './statistics.js';

/** Beyond this, rounding costs Student's t more digits than set it apart from the normal distribution. */
const NORMAL_DOF = 1e7;

export const normalPdf = (x: number): number => normalDensity(x, 0, 1);

export const normalCdf = (x: number): number => normalDistribution(x, 0, 1);

/** Φ⁻¹(p), the p-quantile of the standard normal distribution. */
export function normalQuantile(p: number): number {
  checkProbability(p);
  return normalInverse(p, 0, 1);
}

export const studentPdf = (x: number, dof: number): number =>
  dof > NORMAL_DOF ? normalPdf(x) : studentDensity(x, dof);

export const studentQuantile = (p: number, dof: number): number =>
  dof > NORMAL_DOF ? normalQuantile(p) : studentInverse(p, dof);

/** The p-quantile of χ² with `dof` degrees of freedom. */
export function chiSquareQuantile(p: number, dof: number): number {
  checkProbability(p);
  return chiSquareInverse(p, dof);
}
