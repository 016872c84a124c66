import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { isSemidefinite } from './square-root.js';
import { addScaled } from './vector.js';

/** A symmetric matrix with its negative eigenvalues set to 0: the nearest positive semidefinite one (Higham, 1988). */
export function nearestSemidefinite(symmetric: ArrayLike<number>): Float64Array {
  const matrix = Float64Array.from(symmetric);
  const n = Math.sqrt(matrix.length);
  // Cholesky's method is far quicker than finding the eigenvalues.
  if (isSemidefinite(matrix, n)) return matrix;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(Matrix.from1DArray(n, n, matrix), {
    assumeSymmetric: true,
  });
  matrix.fill(0);
  realEigenvalues.forEach((value, k) => {
    if (value <= 0) return;
    const root = Float64Array.from(eigenvectorMatrix.getColumn(k), (entry) => entry * Math.sqrt(value));
    for (let i = 0; i < n; i++) addScaled(matrix.subarray(i * n), root[i], root);
  });
  return matrix;
}
