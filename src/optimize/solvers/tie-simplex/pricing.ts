import { addScaled, inner, integers, zeros, type Vector } from '../../../math/index.js';
import type { Multipliers } from './multipliers.js';
import { COLUMN, ROW, TIE, type Edge } from './tie-basis.js';
import type { Vertex } from './vertex.js';

/** A slope below this, for each unit of distance, is rounding. */
const NEGLIGIBLE = 1e-12;

/** Chooses the edge to leave a vertex by: the one that falls most steeply for the distance moved. */
export class Pricing {
  /** Which way the chosen edge is to be followed, and the objective's slope that way. */
  way = 1;
  slope = 0;
  private steepness = 0;
  /** The choice: an edge of the basis, a fixed column, or a cluster's anchor and where to split it. */
  private edge: Edge | undefined = undefined;
  private column = -1;
  private anchor = -1;
  private split = 0;
  /** A cluster's scenarios by falling multiplier, and their ranks in order. */
  private readonly members: Int32Array;
  private readonly ranks: Int32Array;
  private readonly seen: Int32Array;
  private round = 0;
  private readonly ofAnchor: Float64Array;
  private readonly total: Float64Array;

  constructor(
    private readonly vertex: Vertex,
    private readonly multipliers: Multipliers,
  ) {
    const { length } = vertex.measure.matrix;
    this.members = integers(length);
    this.ranks = integers(length);
    this.seen = integers(length);
    this.ofAnchor = zeros(vertex.z.length);
    this.total = zeros(vertex.z.length);
  }

  /** Lets go of the best equation and returns its edge. Undefined where no watched edge leads down. */
  open(): Edge | undefined {
    const { vertex, multipliers } = this;
    const { basis, sides, program } = vertex;
    this.steepness = NEGLIGIBLE;
    this.edge = undefined;
    this.column = this.anchor = -1;
    this.round++;
    for (const edge of basis.directions) {
      const { kind, index, along, entries } = edge;
      if (kind === TIE) this.priceCluster(basis.anchors[index]);
      else if (kind === COLUMN) {
        if (this.isBest(Math.abs(along), entries, along > 0 ? -1 : 1)) this.edge = edge;
      } else if (program.rows[index].lower < program.rows[index].upper) {
        if (this.isBest(-sides[index] * multipliers.byRow[index], entries, -sides[index])) this.edge = edge;
      }
    }
    this.priceColumns();
    if (this.column >= 0) return vertex.release(this.column);
    if (this.anchor >= 0) return this.splitCluster();
    const edge = this.edge as Edge | undefined;
    if (edge?.kind === ROW) sides[edge.index] = 0;
    return edge;
  }

  /** How fast the objective falls as a fixed column leaves its bound. */
  gainOf(column: number): number {
    const { z, isFree, program } = this.vertex;
    if (isFree[column] || program.lower[column] === program.upper[column]) return 0;
    const cost = this.multipliers.reducedCost(column);
    return z[column] === program.lower[column] ? -cost : cost;
  }

  /** An edge's length costs as much as a pivot, so only the column with the most gain is measured. */
  private priceColumns(): void {
    const { z, basis, program } = this.vertex;
    let best = -1;
    let most = this.steepness;
    for (const column of this.multipliers.watchedColumns) {
      const gain = this.gainOf(column);
      if (gain <= most) continue;
      most = gain;
      best = column;
    }
    if (best < 0) return;
    basis.follow(best, this.total);
    if (this.isBest(most, this.total, z[best] === program.lower[best] ? 1 : -1, 1)) this.column = best;
  }

  /**
   * A cluster is optimal where its multipliers, sorted, have partial sums that never exceed those of its ranks' weights.
   * Where one does, those scenarios gain by rising above the rest. One alone may also rise or fall.
   */
  private priceCluster(anchor: number): void {
    if (this.seen[anchor] === this.round) return;
    this.seen[anchor] = this.round;
    const { members, ranks, multipliers, total, ofAnchor } = this;
    const { basis, measure } = this.vertex;
    const { weights } = measure.form.shape;
    const count = this.sortCluster(anchor);
    const size = basis.free.length;
    const top = weights[ranks[0]];
    const bottom = weights[ranks[count - 1]];
    let summed = -1;
    for (let k = 0, excess = 0; k < count; k++) {
      const multiplier = multipliers.of(members[k]);
      const weight = weights[ranks[k]];
      excess += multiplier - weight;
      const alone = Math.max(multiplier - top, bottom - multiplier);
      const isPart = excess > 0 && k > 0 && k + 2 < count && weights[ranks[k + 1]] < top && weight > bottom;
      if (alone <= 0 && !isPart) continue;
      if (summed < 0) {
        for (let slot = 0; slot < size; slot++) total[slot] = ofAnchor[slot] = 0;
        for (let t = basis.next[anchor]; t !== anchor; t = basis.next[t])
          addScaled(ofAnchor, -1, basis.tieEdge(t).entries, size);
        summed = 0;
      }
      if (
        alone > 0 &&
        this.isBest(measure.factor * alone, this.raising(members[k], anchor), multiplier > top ? 1 : -1)
      ) {
        this.anchor = anchor;
        this.split = ~members[k];
      }
      if (!isPart) continue;
      while (summed <= k) addScaled(total, 1, this.raising(members[summed++], anchor), size);
      if (this.isBest(measure.factor * excess, total, 1)) {
        this.anchor = anchor;
        this.split = k + 1;
      }
    }
  }

  /** The motion that raises one member above the others. */
  private raising(member: number, anchor: number): Vector {
    return member === anchor ? this.ofAnchor : this.vertex.basis.tieEdge(member).entries;
  }

  /** Fills `members` and `ranks`, and keeps that order in the ring, where it is a good start for the next time. */
  private sortCluster(anchor: number): number {
    const { members, ranks, multipliers } = this;
    const { basis, order } = this.vertex;
    let first = anchor;
    for (let t = basis.next[anchor]; t !== anchor; t = basis.next[t])
      if (order.rankOf[t] < order.rankOf[first]) first = t;
    let count = 0;
    for (let t = first; count === 0 || t !== first; t = basis.next[t], count++) {
      const multiplier = multipliers.of(t);
      const rank = order.rankOf[t];
      let k = count;
      for (; k > 0 && multipliers.of(members[k - 1]) < multiplier; k--) members[k] = members[k - 1];
      members[k] = t;
      for (k = count; k > 0 && ranks[k - 1] > rank; k--) ranks[k] = ranks[k - 1];
      ranks[k] = rank;
    }
    return count;
  }

  private splitCluster(): Edge {
    const { members, ranks, anchor } = this;
    const { basis, order } = this.vertex;
    const count = this.sortCluster(anchor);
    let { split } = this;
    if (split < 0) {
      const place = members.indexOf(~split);
      if (this.way > 0) members.copyWithin(1, 0, place)[0] = ~split;
      else members.copyWithin(place, place + 1, count)[count - 1] = ~split;
      split = this.way > 0 ? 1 : count - 1;
    }
    for (let k = 0; k < count; k++) order.place(members[k], ranks[k]);
    const isAnchorAbove = members.indexOf(anchor) < split;
    this.way = isAnchorAbove ? -1 : 1;
    if (isAnchorAbove) basis.link(members, 0, split);
    else basis.link(members, split, count);
    return isAnchorAbove ? basis.detach(members, split, count) : basis.detach(members, 0, split);
  }

  /** Notes an edge that falls more steeply than any before it. `extra` is its squared length outside the free columns. */
  private isBest(gain: number, entries: Vector, way: number, extra = 0): boolean {
    if (!(gain > 0)) return false;
    const steepness = gain / Math.sqrt(inner(entries, entries, this.vertex.basis.free.length) + extra);
    if (!(steepness > this.steepness)) return false;
    this.steepness = steepness;
    this.slope = -gain;
    this.way = way;
    this.edge = undefined;
    this.column = this.anchor = -1;
    return true;
  }
}
