import { addRows, integers, zeros } from '../../../math/index.js';
import { ROW, TIE } from './tie-basis.js';
import type { Vertex } from './vertex.js';

/**
 * A vertex's multipliers and reduced costs. A scenario's multiplier is the weight of its rank, plus a shift that sums to
 * zero within its cluster. Among many assets, reduced costs are kept only for those that are watched.
 */
export class Multipliers {
  readonly byRow: Float64Array;
  /** The columns of the watched assets. */
  readonly watchedColumns: number[] = [];
  private readonly ranked: Float64Array;
  private readonly shifts: Float64Array;
  private readonly change: Float64Array;
  /** Undefined while all are watched. */
  private watched: Int32Array | undefined = undefined;
  /** Each watched asset's place in `watched`, and in the two slopes. */
  private readonly places: Int32Array;
  /** The measure's slope under the weights of the ranks, and under the multipliers. */
  private readonly rankedSlope: Float64Array;
  private readonly slope: Float64Array;

  constructor(private readonly vertex: Vertex) {
    const { length, assets } = vertex.measure.matrix;
    this.byRow = zeros(vertex.values.length);
    this.ranked = zeros(length);
    this.shifts = zeros(length);
    this.change = zeros(length);
    this.places = integers(assets);
    this.rankedSlope = zeros(assets);
    this.slope = zeros(assets);
    this.watch();
  }

  of(scenario: number): number {
    return this.ranked[scenario] + this.shifts[scenario];
  }

  /** For a watched column. */
  reducedCost(column: number): number {
    const { gradient, rows, assetOf } = this.vertex.program;
    let cost = gradient[column];
    for (let row = 0; row < rows.length; row++) cost += this.byRow[row] * rows[row].coefficients[column];
    return column < assetOf.length
      ? cost + this.vertex.measure.factor * this.slope[this.places[assetOf[column]]]
      : cost;
  }

  /** Watches the assets of the free columns and of these, or else all. `update` must follow. */
  watch(columns?: readonly number[]): void {
    const { places, watchedColumns } = this;
    const { assetOf, start } = this.vertex.program;
    places.fill(columns ? -1 : 0);
    for (const column of columns?.concat(this.vertex.basis.free) ?? [])
      if (column < assetOf.length) places[assetOf[column]] = 0;
    const watched = columns && integers(places.length);
    let count = (watchedColumns.length = 0);
    for (let j = 0; j < places.length; j++) {
      if (places[j] < 0) continue;
      if (watched) watched[count] = j;
      places[j] = count++;
    }
    this.watched = watched?.subarray(0, count);
    for (let column = 0; column < start.length; column++)
      if (column >= assetOf.length || places[assetOf[column]] >= 0) watchedColumns.push(column);
    this.ranked.fill(0);
    this.rankedSlope.fill(0);
  }

  /** Finds them anew. A broken row has the `penalty` for its multiplier. */
  update(penalty: number): void {
    const { vertex, ranked, change, byRow } = this;
    const { order } = vertex.order;
    const { weights } = vertex.measure.form.shape;
    for (let rank = 0; rank < order.length; rank++) {
      const t = order[rank];
      change[t] = ranked[t] - weights[rank];
      ranked[t] = weights[rank];
    }
    this.addChange(this.rankedSlope);
    this.slope.set(this.rankedSlope);
    this.shifts.fill(0);
    for (let row = 0; row < byRow.length; row++) byRow[row] = penalty * vertex.breachOf(row);
    this.balance();
  }

  /** Corrects them so that no row's or tie's edge has a slope left. Each edge's `along` is the slope that it had. */
  balance(): void {
    const { change, shifts } = this;
    const { basis, measure } = this.vertex;
    const { free, packed, anchors } = basis;
    for (let slot = 0; slot < free.length; slot++) packed[slot] = this.reducedCost(free[slot]);
    basis.project();
    change.fill(0);
    for (const { kind, index, along } of basis.directions) {
      if (kind === ROW) this.byRow[index] -= along;
      if (kind !== TIE) continue;
      const shift = along / measure.factor;
      shifts[index] -= change[index] = shift;
      shifts[anchors[index]] += shift;
      change[anchors[index]] -= shift;
    }
    this.addChange(this.slope);
  }

  private addChange(slope: Float64Array): void {
    addRows(slope, this.change, this.vertex.measure.matrix.returns, this.watched);
  }
}
