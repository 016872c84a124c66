import { addScaled, dot } from '../math/index.js';

/** What is left of a column, as a share of its sum of squares, where it differs from a mix of others only by rounding. */
const ROUNDING = 1e-20;

export interface Fit {
  /** The intercept, and then a slope for each column. */
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
}

/** Least squares on an intercept and some columns, prepared once for any number of series. */
export class LeastSquares {
  readonly #columns: Float64Array[] = [];
  /** The rows of (XᵀX)⁻¹Xᵀ: each coefficient is one of them times the series. */
  readonly #weights: Float64Array[] = [];

  constructor(periods: number, columns: readonly Float64Array[] = []) {
    for (const column of [new Float64Array(periods).fill(1), ...columns]) this.add(column);
  }

  /** How much each period counts in the intercept. They sum to 1. */
  get interceptWeights(): Float64Array {
    return this.#weights[0];
  }

  /** Greville's update. The column must not be a mix of those before it. */
  add(column: Float64Array): void {
    const { coefficients, residuals } = this.fit(column);
    const squares = dot(residuals, residuals);
    const own = residuals.map((residual) => residual / squares);
    this.#weights.forEach((weights, i) => addScaled(weights, -coefficients[i], own));
    this.#weights.push(own);
    this.#columns.push(column);
  }

  /** The residuals of an exact fit are exactly 0. */
  fit(series: Float64Array): Fit {
    const coefficients = new Float64Array(this.#columns.length);
    const residuals = series.slice();
    // A second pass takes out what rounding left of the columns.
    for (let pass = 0; pass < 2; pass++) {
      const steps = Float64Array.from(this.#weights, (weights) => dot(weights, residuals));
      this.#columns.forEach((column, i) => addScaled(residuals, -steps[i], column));
      addScaled(coefficients, 1, steps);
    }
    if (dot(residuals, residuals) <= ROUNDING * dot(series, series)) residuals.fill(0);
    return { coefficients, residuals };
  }
}
