import { Combination, copyOf, inner, integers, zeros, type Vector } from '../../../math/index.js';
import { TOLERANCE, type Program, type ProgramMeasure } from '../program.js';
import { LossOrder } from './loss-order.js';
import { COLUMN, label, ROW, TIE, TieBasis, type Edge } from './tie-basis.js';

/** As a share of a typical loss, two that differ by less at the start are tied. */
const TIED = 1e-10;
/** As a share of an edge's length, a slower approach to a bound or limit is rounding. */
const SMALLEST_PIVOT = 1e-10;
/** An equation with less than this share of its size outside those already in the basis depends on them. */
const DEPENDENT = 1e-7;

/** A point, and the bounds, rows and ties that hold it there. */
export class Vertex {
  readonly z: Float64Array;
  readonly basis: TieBasis;
  readonly order: LossOrder;
  /** 1 for each free column. */
  readonly isFree: Int32Array;
  /** Each row's value, and +1 or −1 where the basis holds it at its upper or lower limit. */
  readonly values: Float64Array;
  readonly sides: Int32Array;
  /** Whether every loss is tied at the start, with too few free columns to hold those ties, as where all is in cash. */
  readonly isRiskless: boolean;
  private readonly rates: Float64Array;
  private readonly rowRates: Float64Array;
  private readonly sum: Combination;

  /** The last window's optimum is a vertex but for a few equations, and edges that hold a column stand in for those. */
  constructor(
    readonly program: Program,
    readonly measure: ProgramMeasure,
    start: Vector,
  ) {
    const { lower, upper, rows } = program;
    const { matrix, form, size } = measure;
    const z = (this.z = copyOf(start));
    const basis = (this.basis = new TieBasis(program, matrix.returns, matrix.length));
    this.isFree = integers(z.length);
    this.values = zeros(rows.length);
    this.sides = integers(rows.length);
    this.rowRates = zeros(rows.length);
    this.rates = zeros(matrix.length);
    this.sum = new Combination(z.length);
    for (let column = 0; column < z.length; column++) {
      if (z[column] < lower[column] + 1e-15) z[column] = lower[column];
      else if (z[column] > upper[column] - 1e-15) z[column] = upper[column];
      else this.release(column);
      this.include(column, z[column]);
    }
    this.sum.addTo(this.rates);
    this.order = new LossOrder(form.shape.weights, this.rates);
    rows.forEach(({ coefficients, lower: least, upper: most }, row) => {
      const value = (this.values[row] = inner(coefficients, z));
      if (Math.min(Math.abs(value - least), Math.abs(value - most)) > TOLERANCE) return;
      basis.project(coefficients);
      const edge = this.standIn(1);
      if (edge) this.holdRow(edge, row, most - value < value - least ? 1 : -1);
    });
    let ties = 0;
    this.order.findTies(TIED * size, (one, other) => {
      ties++;
      const [joining, anchor] = [basis.anchors[other], basis.anchors[one]];
      if (joining === anchor || !basis.directions.some(({ kind }) => kind === COLUMN)) return;
      basis.projectTie(joining, anchor);
      const edge = this.standIn(size);
      if (edge) this.holdTie(edge, joining, anchor);
    });
    this.isRiskless = ties >= matrix.length - 1 && ties > basis.free.length;
  }

  release(column: number): Edge {
    this.isFree[column] = 1;
    return this.basis.add(column);
  }

  /** +1 where a row is above its upper limit, and −1 where it is below its lower. */
  breachOf(row: number): number {
    const { lower, upper } = this.program.rows[row];
    const value = this.values[row];
    return this.sides[row] !== 0 ? 0 : value > upper + TOLERANCE ? 1 : value < lower - TOLERANCE ? -1 : 0;
  }

  /**
   * Leaves an edge's equation, up (+1) or down (−1), until the objective stops falling. The edge then takes the equation
   * that stopped it. It returns how far the point moved.
   */
  advance(edge: Edge, way: number, slope: number): number {
    const { z, basis, order, values, rowRates } = this;
    const { lower, upper, rows } = this.program;
    const { entries } = edge;
    const { free } = basis;
    const length = Math.sqrt(inner(entries, entries, free.length));
    let furthest = Infinity;
    let blocker = 0;
    let side = 0;
    for (let slot = 0; slot < free.length; slot++) {
      const column = free[slot];
      const rate = way * entries[slot];
      this.include(column, rate);
      if (Math.abs(rate) <= SMALLEST_PIVOT * length) continue;
      const room = Math.max(0, ((rate > 0 ? upper[column] : lower[column]) - z[column]) / rate);
      if (room >= furthest) continue;
      furthest = room;
      blocker = slot;
      side = rate > 0 ? 1 : -1;
    }
    for (let row = 0; row < rows.length; row++) {
      const rate = (rowRates[row] = this.sides[row] === 0 ? way * basis.measure(edge, rows[row].coefficients) : 0);
      const heading = rate > 0 ? 1 : -1;
      const breach = this.breachOf(row);
      if (Math.abs(rate) <= SMALLEST_PIVOT * length || breach === heading) continue;
      const meets = breach || heading;
      const room = Math.max(0, ((meets > 0 ? rows[row].upper : rows[row].lower) - values[row]) / rate);
      if (room >= furthest) continue;
      furthest = room;
      blocker = ~row;
      side = meets;
    }
    if (furthest === Infinity) return NaN;
    this.sum.addTo(this.rates.fill(0));
    const step = order.search(this.rates, basis.anchors, slope / this.measure.factor, furthest);
    for (let slot = 0; slot < free.length; slot++) z[free[slot]] += way * step * entries[slot];
    for (let row = 0; row < rows.length; row++) values[row] += step * rowRates[row];
    if (order.upper >= 0) this.meet(edge, basis.anchors[order.upper], basis.anchors[order.lower]);
    else if (blocker >= 0) this.holdColumn(edge, blocker, side);
    else {
      basis.project(rows[~blocker].coefficients);
      this.holdRow(edge, ~blocker, side);
    }
    return step * length;
  }

  /** One round of iterative refinement, from the program's own data. It returns how far the point moved. */
  refine(): number {
    const { z, basis, rates: losses } = this;
    const { free, packed: motion } = basis;
    for (let column = 0; column < z.length; column++) this.include(column, z[column]);
    this.sum.addTo(losses.fill(0));
    for (const { kind, index, entries } of basis.directions) {
      if (kind === TIE) this.sum.include(losses[basis.anchors[index]] - losses[index], entries);
      if (kind !== ROW) continue;
      const { coefficients, lower, upper } = this.program.rows[index];
      this.sum.include((this.sides[index] > 0 ? upper : lower) - inner(coefficients, z), entries);
    }
    this.sum.addTo(motion.fill(0), free.length);
    for (let slot = 0; slot < free.length; slot++) z[free[slot]] += motion[slot];
    return Math.sqrt(inner(motion, motion, free.length));
  }

  /** Adds the losses of so much of a column to the sum. */
  private include(column: number, amount: number): void {
    const { assetOf } = this.program;
    if (amount !== 0 && column < assetOf.length) this.sum.include(-amount, this.measure.matrix.column(assetOf[column]));
  }

  /** The edge of a held column that best takes on the equation last projected. */
  private standIn(size: number): Edge | undefined {
    let best: Edge | undefined;
    for (const edge of this.basis.directions)
      if (edge.kind === COLUMN && Math.abs(edge.along) > (best ? Math.abs(best.along) : DEPENDENT * size)) best = edge;
    return best;
  }

  private meet(edge: Edge, one: number, other: number): void {
    const isAlone = this.basis.next[one] === one;
    const joining = isAlone ? one : other;
    const anchor = isAlone ? other : one;
    this.basis.projectTie(joining, anchor);
    this.holdTie(edge, joining, anchor);
  }

  private holdTie(edge: Edge, joining: number, anchor: number): void {
    const { basis, order } = this;
    order.level(joining, anchor);
    for (let t = basis.next[joining]; t !== joining; t = basis.next[t]) order.level(t, anchor);
    basis.pivot(edge);
    basis.merge(edge, joining, anchor);
  }

  private holdRow(edge: Edge, row: number, side: number): void {
    const { lower, upper } = this.program.rows[row];
    this.basis.pivot(label(edge, ROW, row));
    this.sides[row] = side;
    this.values[row] = side > 0 ? upper : lower;
  }

  private holdColumn(edge: Edge, slot: number, side: number): void {
    const { basis, program } = this;
    const column = basis.free[slot];
    for (const other of basis.directions) other.along = other.entries[slot];
    basis.pivot(edge);
    basis.remove(edge, column);
    this.isFree[column] = 0;
    this.z[column] = side > 0 ? program.upper[column] : program.lower[column];
  }
}
