import { cholesky, solveCholesky } from './cholesky.js';
import { addOuterProduct } from './matrix.js';
import { zeros, type Vector } from './vector.js';

/** The weight of the barrier in each sweep. The lower it ends, the nearer M − D comes to being singular. */
const BARRIERS = [3, 2, 1, 1, 0.5, 0.5, 0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.1, 0.05, 0.05, 0.05];

/**
 * A large diagonal D for which M − D is still positive definite. It maximises Σ ln dⱼ + μ·ln det(M − D), one dⱼ at a
 * time. Undefined where M is singular.
 */
export function diagonalPart(matrix: Vector): Float64Array | undefined {
  const n = Math.sqrt(matrix.length);
  const factor = cholesky(matrix);
  if (!isFullRank(factor, n)) return undefined;
  const inverse = new Float64Array(n * n);
  for (let j = 0; j < n; j++) inverse.set(solveCholesky(factor, zeros(n).fill(1, j, j + 1)), j * n);
  const diagonal = new Float64Array(n);
  for (const barrier of BARRIERS) {
    for (let j = 0; j < n; j++) {
      const column = inverse.slice(j * n, (j + 1) * n);
      const step = (1 / column[j] - barrier * diagonal[j]) / (1 + barrier);
      diagonal[j] += step;
      // Sherman and Morrison's update of the inverse of M − D.
      addOuterProduct(inverse, step / (1 - step * column[j]), column);
    }
  }
  const rest = matrix.map((entry, k) => (k % (n + 1) === 0 ? entry - diagonal[k / (n + 1)] : entry));
  return diagonal.every((entry) => entry > 0) && isFullRank(cholesky(rest), n) ? diagonal : undefined;
}

const isFullRank = (factor: Vector, n: number): boolean => factor.every((entry, k) => k % (n + 1) > 0 || entry > 0);
