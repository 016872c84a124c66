import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addOuterProduct } from './matrix.js';
import { isSemidefinite } from './square-root.js';

/** The eigenvalues of a symmetric matrix, and a way to build another matrix on the same eigenvectors. */
export function eigenOf(symmetric: Float64Array) {
  const n = Math.sqrt(symmetric.length);
  const matrix = Matrix.from1DArray(n, n, symmetric);
  const { realEigenvalues: values, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  /** Adds w·vvᵀ to the target for each eigenvector v, where the w of its eigenvalue is above 0. */
  function addTo(target: Float64Array, weightOf: (value: number) => number): Float64Array {
    values.map(weightOf).forEach((weight, k) => {
      if (weight <= 0) return;
      const root = Float64Array.from(eigenvectorMatrix.getColumn(k), (entry) => entry * Math.sqrt(weight));
      addOuterProduct(target, 1, root);
    });
    return target;
  }
  return { values, addTo };
}

/** A symmetric matrix with its negative eigenvalues set to 0: the nearest positive semidefinite one (Higham, 1988). */
export function nearestSemidefinite(symmetric: ArrayLike<number>): Float64Array {
  const matrix = Float64Array.from(symmetric);
  // Cholesky's method is far quicker than finding the eigenvalues.
  if (isSemidefinite(matrix, Math.sqrt(matrix.length))) return matrix;
  return eigenOf(matrix).addTo(new Float64Array(matrix.length), (value) => value);
}
