import { addScaled, copyOf, inner, zeros, type Vector } from '../../math/index.js';
import type { Oracle } from '../../terms/index.js';
import type { Plane } from '../certificate/planes.js';
import type { Curve } from '../problem/model.js';
import type { LinearRow } from '../solvers/program.js';
import type { Segments } from './segments.js';

/** The furthest that a cut is first sought, as a share of the way from the inner point to the program's answer. */
const LONGEST_STRIDE = 0.3;

/**
 * Cutting planes for one curve. The program holds the curve's tangent at the centre, and one column for its excess over
 * that tangent, in units of its size. Each cut says that the excess is no less than that of another tangent.
 */
export class CuttingPlanes {
  private readonly base: Plane;
  /** A point whose excess is known. Cuts taken near it are far deeper than those at the program's wild early answers. */
  private readonly inner: Float64Array;
  private innerExcess = 0;
  private innerValue: number;
  private readonly query: Float64Array;
  private readonly slope: Float64Array;

  /** The model must have visited `centre` last. */
  constructor(
    readonly curve: Curve,
    private readonly oracle: Oracle,
    readonly column: number,
    private readonly segments: Segments,
    centre: Vector,
  ) {
    this.base = { slope: copyOf(curve.slope), intercept: curve.value - inner(curve.slope, centre) };
    this.inner = copyOf(centre);
    this.innerValue = curve.value;
    this.query = zeros(centre.length);
    this.slope = zeros(centre.length);
  }

  /** A cut that shows the excess at x to be above `allowed`, by in-out separation (Ben-Ameur and Neto 2007). */
  cut(x: Vector, allowed: number, tolerance: number): LinearRow | undefined {
    const { query, inner: from, base } = this;
    // The more weights are free, the wilder the program's answers, and the shorter the best stride.
    const stride = Math.min(LONGEST_STRIDE, 2 / this.segments.countInside(x));
    for (let j = 0; j < x.length; j++) query[j] = from[j] + stride * (x[j] - from[j]);
    const excess = this.excessAt(query);
    const separates = excess > this.innerExcess + stride * (allowed - this.innerExcess) + tolerance;
    const value = excess * this.curve.piece.size + base.intercept + inner(base.slope, query);
    if (!separates || value < this.innerValue) {
      from.set(query);
      this.innerExcess = excess;
      this.innerValue = value;
    }
    if (separates) return this.row(excess);
    query.set(x);
    const last = this.excessAt(query);
    return last > allowed + tolerance ? this.row(last) : undefined;
  }

  /** The average of the tangents, weighted by their multipliers, with the rest of `weight` on the first tangent. */
  blend(multipliers: ReadonlyMap<LinearRow, number>, weight: number): Plane {
    const { size } = this.curve.piece;
    const combined = zeros(this.segments.count);
    let bound = 0;
    for (const [row, multiplier] of multipliers) {
      if (!(multiplier > 0 && row.coefficients[this.column] < 0)) continue;
      addScaled(combined, multiplier, row.coefficients);
      bound += multiplier * row.upper;
    }
    const total = Math.max(weight * size, -combined[this.column]);
    if (total === 0) return this.base;
    const slope = copyOf(this.base.slope);
    for (let j = 0; j < slope.length; j++) slope[j] += (size * combined[this.segments.first[j]]) / total;
    return { slope, intercept: this.base.intercept - (size * bound) / total };
  }

  private excessAt(x: Vector): number {
    const { base, curve } = this;
    return (this.oracle.evaluate(x, this.slope) - base.intercept - inner(base.slope, x)) / curve.piece.size;
  }

  /** The cut at the point last queried. */
  private row(excess: number): LinearRow {
    const { slope, base } = this;
    const unit = 1 / this.curve.piece.size;
    for (let j = 0; j < slope.length; j++) slope[j] = (slope[j] - base.slope[j]) * unit;
    const coefficients = this.segments.spread(slope);
    coefficients[this.column] = -1;
    return { coefficients, lower: -Infinity, upper: inner(slope, this.query) - excess };
  }
}
