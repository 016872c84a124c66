/** A pivot below this share of its diagonal entry is rounding: the column depends on those before it. */
const DEPENDENT = 1e-12;

/**
 * The lower-triangular G with GGᵀ = A. Unlike ml-matrix's, it takes a singular A, as the covariance of more assets than
 * rows is: a dependent column of A leaves zeros in G.
 */
export function cholesky(square: ArrayLike<number>): Float64Array {
  const n = Math.sqrt(square.length);
  const factor = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = square[i * n + j];
      for (let k = 0; k < j; k++) rest -= factor[i * n + k] * factor[j * n + k];
      if (j < i) factor[i * n + j] = factor[j * n + j] && rest / factor[j * n + j];
      else if (rest > DEPENDENT * square[i * n + i]) factor[i * n + i] = Math.sqrt(rest);
    }
  }
  return factor;
}

/** The x with GGᵀx = b, for G from `cholesky`. It is 0 at a dependent column. */
export function solveCholesky(factor: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  const n = x.length;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i] -= factor[i * n + k] * x[k];
    x[i] = factor[i * n + i] && x[i] / factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= factor[k * n + i] * x[k];
    x[i] = factor[i * n + i] && x[i] / factor[i * n + i];
  }
  return x;
}
