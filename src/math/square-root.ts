import { addOuterProduct } from './matrix.js';
import { addScaled, largest, type Vector } from './vector.js';

/** Pivots this far below the largest are rounding errors. */
const RANK_TOLERANCE = 1e-12;

/**
 * Rows f with M = Σ f fᵀ, as many as the rank of the n × n matrix M, by Cholesky's method with pivoting.
 * For a matrix that is not positive semidefinite, the sum falls short of M.
 */
export function squareRoot(matrix: Vector, n: number): Float64Array[] {
  const left = Float64Array.from({ length: n }, (_, j) => matrix[j * n + j]);
  const floor = RANK_TOLERANCE * Math.max(0, ...left);
  const rows: Float64Array[] = [];
  while (rows.length < n) {
    let pivot = 0;
    for (let j = 1; j < n; j++) if (left[j] > left[pivot]) pivot = j;
    if (!(left[pivot] > floor)) break;
    const row = matrix.slice(pivot * n, (pivot + 1) * n);
    for (const earlier of rows) addScaled(row, -earlier[pivot], earlier);
    const root = Math.sqrt(left[pivot]);
    for (let j = 0; j < n; j++) {
      row[j] /= root;
      left[j] -= row[j] ** 2;
    }
    left[pivot] = 0;
    rows.push(row);
  }
  return rows;
}

/** Whether an n × n matrix is symmetric and positive semidefinite, but for rounding. */
export function isSemidefinite(matrix: Vector, n: number): boolean {
  const rest = matrix.slice();
  for (const row of squareRoot(matrix, n)) addOuterProduct(rest, -1, row);
  return largest(rest) <= 1e-9 * largest(matrix);
}
