// Matrices are flat arrays, row by row.
import { addScaled, type Vector } from './vector.js';

/** Ax, for a matrix with as many columns as `x` has entries. */
export function multiply(matrix: ArrayLike<number>, x: ArrayLike<number>): Float64Array {
  const n = x.length;
  const product = new Float64Array(matrix.length / n);
  for (let row = 0; row < product.length; row++) {
    let total = 0;
    for (let j = 0; j < n; j++) total += matrix[row * n + j] * x[j];
    product[row] = total;
  }
  return product;
}

export function diagonal(square: ArrayLike<number>): Float64Array {
  const n = Math.sqrt(square.length);
  return new Float64Array(n).map((_, i) => square[i * n + i]);
}

/** M += factor · vvᵀ. */
export function addOuterProduct(square: Float64Array, factor: number, v: Vector): void {
  for (let i = 0; i < v.length; i++) addScaled(square.subarray(i * v.length), factor * v[i], v);
}
