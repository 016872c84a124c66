import { diagonal } from './matrix.js';
import { addLowerProducts } from './products.js';

/** A pivot below this share of its diagonal entry is rounding: the column depends on those before it. */
const DEPENDENT = 1e-12;
/** So many columns at a time are brought up to date by one dense product. */
const PANEL = 12;

/**
 * The lower-triangular G with GGᵀ = A, from A's lower triangle. Unlike ml-matrix's, it takes a singular A, as the
 * covariance of more assets than rows is: a dependent column of A leaves zeros in G.
 */
export const cholesky = (square: ArrayLike<number>): Float64Array => choleskyInPlace(Float64Array.from(square));

export function choleskyInPlace(factor: Float64Array, dependent = DEPENDENT): Float64Array {
  const n = Math.round(Math.sqrt(factor.length));
  const entries = diagonal(factor);
  for (let first = 0; first < n; first += PANEL) {
    const end = Math.min(n, first + PANEL);
    addLowerProducts(factor, -1, [factor, factor], { width: n, depth: first, first, end });
    for (let i = first; i < n; i++) {
      for (let j = first; j <= i && j < end; j++) {
        let rest = factor[i * n + j];
        for (let k = first; k < j; k++) rest -= factor[i * n + k] * factor[j * n + k];
        if (j < i) factor[i * n + j] = factor[j * n + j] && rest / factor[j * n + j];
        else factor.fill(0, i * n + i, (i + 1) * n)[i * n + i] = rest > dependent * entries[i] ? Math.sqrt(rest) : 0;
      }
    }
  }
  return factor;
}

/** The x with GGᵀx = b, for G from `cholesky`. It is 0 at a dependent column. */
export function solveCholesky(factor: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  const n = x.length;
  for (let i = 0; i < n; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= factor[i * n + k] * x[k];
    x[i] = factor[i * n + i] && rest / factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    const value = (x[i] = factor[i * n + i] && x[i] / factor[i * n + i]);
    for (let k = 0; k < i; k++) x[k] -= factor[i * n + k] * value;
  }
  return x;
}
