import erfcInverse from '@stdlib/math-base-special-erfcinv';
import chiSquareInverse from '@stdlib/stats-base-dists-chisquare-quantile';
import normalDistribution from '@stdlib/stats-base-dists-normal-cdf';
import normalDensity from '@stdlib/stats-base-dists-normal-pdf';
import studentDensity from '@stdlib/stats-base-dists-t-pdf';
import studentInverse from '@stdlib/stats-base-dists-t-quantile';
import { checkProbability } from './statistics.js';

/** Beyond this, rounding costs Student's t more digits than set it apart from the normal distribution. */
const NORMAL_DOF = 1e7;
/** Beyond this, stdlib's χ² quantile can be off by 1e-3 of its value, and an expansion is good to nine digits. */
const EXPANSION_DOF = 1000;

export const normalPdf = (x: number): number => normalDensity(x, 0, 1);

export const normalCdf = (x: number): number => normalDistribution(x, 0, 1);

/** Φ⁻¹(p), the p-quantile of the standard normal distribution. By erfc, since 2p − 1 would lose a small p. */
export const normalQuantile = (p: number): number => 0 - Math.SQRT2 * erfcInverse(2 * checkProbability(p));

export const studentPdf = (x: number, dof: number): number =>
  dof > NORMAL_DOF ? normalPdf(x) : studentDensity(x, dof);

export const studentQuantile = (p: number, dof: number): number =>
  dof > NORMAL_DOF ? normalQuantile(p) : studentInverse(p, dof);

/** The p-quantile of χ² with `dof` degrees of freedom. */
export function chiSquareQuantile(p: number, dof: number): number {
  checkProbability(p);
  if (dof <= EXPANSION_DOF || p === 0 || p === 1) return chiSquareInverse(p, dof);
  // The Cornish-Fisher expansion, in powers of 1/√(2·dof).
  const [x, root] = [normalQuantile(p), Math.sqrt(2 * dof)];
  const terms = [
    (2 * (x ** 2 - 1)) / 3,
    (x ** 3 - 7 * x) / 9,
    -(12 * x ** 4 + 28 * x ** 2 - 64) / 405,
    (9 * x ** 5 + 256 * x ** 3 - 433 * x) / 2430,
    (48 * x ** 6 - 972 * x ** 4 - 3692 * x ** 2 + 5888) / 25515,
  ];
  return dof + x * root + terms.reduceRight((total, term) => term + total / root);
}
