import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../common/index.js';
import { dot } from '../math/index.js';

/** A distribution of returns on a bounded range. */
export interface Density {
  /** The density is zero outside this range. */
  readonly support: readonly [number, number];
  pdf(x: number): number;
  cdf(x: number): number;
}

/** The support reaches this many standard deviations from the mean. */
const REACH = 4;
/** Only two points, one at an end of the support, attain this skewness. */
const MOST_SKEWNESS = REACH - 1 / REACH;
const PANELS = 2000;
const MOST_STEPS = 200;
/** Three-point Gauss-Legendre nodes and weights on [0, 1]. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/**
 * The density of greatest entropy on mean ± 4σ that has these three moments: problem (19) of Cox, Lin, Tian and
 * Zuluaga (2007). In standard units z it is exp(λ₀ + λ₁z + λ₂z² + λ₃z³).
 */
export function maxEntropyDensity(moments: { mean: number; stdev: number; skewness: number | null }): Density {
  const { mean, stdev, skewness } = moments;
  if (!Number.isFinite(mean) || !Number.isFinite(stdev) || stdev <= 0 || typeof skewness !== 'number') {
    throw new InputError(
      'BAD_MOMENTS',
      `A density needs a finite mean, a positive stdev and a skewness, not ${mean}, ${stdev} and ${skewness}.`,
    );
  }
  const lambda = Math.abs(skewness) < MOST_SKEWNESS ? fit([1, 0, 1, skewness]) : undefined;
  if (!lambda) {
    throw new InputError(
      'BAD_MOMENTS',
      `A skewness of ${skewness} is too extreme for a density on mean ± ${REACH}σ: keep it well within ±${MOST_SKEWNESS}.`,
    );
  }
  const standard = (x: number) => (x - mean) / stdev;
  const [low, high] = [mean - REACH * stdev, mean + REACH * stdev];
  return {
    support: [low, high],
    pdf: (x) => (x < low || x > high ? 0 : exponential(lambda, standard(x)) / stdev),
    cdf: (x) => (x <= low ? 0 : x >= high ? 1 : Math.min(1, powerIntegrals(lambda, standard(x))[0])),
  };
}

/** Newton's method on the convex dual, ∫exp(Σλₖzᵏ)dz − Σλₖmₖ, whose gradient is the error in each moment. */
function fit(targets: readonly number[]): number[] | undefined {
  const dual = (lambda: readonly number[]) => powerIntegrals(lambda)[0] - dot(lambda, targets);
  const errorsOf = (integrals: Float64Array) => targets.map((target, k) => integrals[k] - target);
  const within = (errors: number[], tolerance: number) => errors.every((error) => Math.abs(error) < tolerance);

  let lambda = [-Math.log(2 * Math.PI) / 2, 0, -0.5, 0];
  for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
    const integrals = powerIntegrals(lambda);
    const errors = errorsOf(integrals);
    // A finer grid tells whether the density has the moments, or only its values on this grid do.
    if (within(errors, 1e-10))
      return within(errorsOf(powerIntegrals(lambda, REACH, 3 * PANELS)), 1e-7) ? lambda : undefined;

    if (!integrals.every(Number.isFinite)) return undefined;
    const hessian = new CholeskyDecomposition(targets.map((_, i) => targets.map((_, j) => integrals[i + j])));
    if (!hessian.isPositiveDefinite()) return undefined;
    const step = hessian.solve(Matrix.columnVector(errors)).to1DArray();
    const moved = (length: number) => lambda.map((value, k) => value - length * step[k]);
    const ceiling = dual(lambda) + 1e-12;
    let length = 1;
    while (length > 1e-9 && !(dual(moved(length)) <= ceiling)) length /= 2;
    lambda = moved(length);
  }
  return undefined;
}

const exponential = ([a, b, c, d]: readonly number[], z: number): number => Math.exp(a + z * (b + z * (c + z * d)));

/** ∫zᵏ·exp(Σλⱼzʲ)dz from the lower end of the support to `upTo`, for k = 0, ..., 6. */
function powerIntegrals(lambda: readonly number[], upTo = REACH, panels = PANELS): Float64Array {
  const integrals = new Float64Array(7);
  const width = (upTo + REACH) / panels;
  for (let panel = 0; panel < panels; panel++) {
    for (const [node, weight] of GAUSS) {
      const z = (panel + node) * width - REACH;
      let term = weight * width * exponential(lambda, z);
      for (let k = 0; k < integrals.length; k++, term *= z) integrals[k] += term;
    }
  }
  return integrals;
}
