import { addScaled, integers, type Vector } from '../../../math/index.js';
import { Inverse } from '../inverse.js';
import type { Program } from '../program.js';

// What an edge's equation holds: a column at its value, a row at its limit, or a scenario's loss at its anchor's.
export const COLUMN = 0;
export const ROW = 1;
export const TIE = 2;

export class Edge {
  kind = COLUMN;
  /** Which column, row or scenario. */
  index = 0;
  along = 0;

  constructor(readonly entries: Float64Array) {}
}

/** The equations of a vertex. Tied scenarios form a cluster, in which each but the anchor has an equation. */
export class TieBasis extends Inverse<Edge> {
  /** Each scenario's anchor, which is itself if it has no tie. */
  readonly anchors: Int32Array;
  /** Each cluster's members form a ring. */
  readonly next: Int32Array;
  readonly edgeOf: (Edge | undefined)[];
  private readonly assets: number;

  constructor(
    private readonly program: Program,
    private readonly returns: Vector,
    scenarios: number,
  ) {
    super(program.start.length);
    this.assets = returns.length / scenarios;
    this.anchors = integers(scenarios);
    this.next = integers(scenarios);
    for (let t = 0; t < scenarios; t++) this.anchors[t] = this.next[t] = t;
    this.edgeOf = new Array<undefined>(scenarios).fill(undefined);
  }

  override add(column: number): Edge {
    return label(super.add(column), COLUMN, column);
  }

  /** Sets `along` to how fast each edge raises a scenario's loss above another's. */
  projectTie(scenario: number, anchor: number): void {
    const { free, packed } = this;
    for (let slot = 0; slot < free.length; slot++) packed[slot] = this.excess(scenario, anchor, free[slot]);
    this.project();
  }

  /** Joins the cluster of one anchor to that of another, on an edge that has just been pivoted on their tie. */
  merge(edge: Edge, joining: number, anchor: number): void {
    const { anchors, next } = this;
    for (let t = next[joining]; t !== joining; t = next[t]) {
      addScaled(edge.entries, -1, this.tieEdge(t).entries, this.free.length);
      anchors[t] = anchor;
    }
    anchors[joining] = anchor;
    const after = next[anchor];
    next[anchor] = next[joining];
    next[joining] = after;
    this.edgeOf[joining] = label(edge, TIE, joining);
  }

  /** Makes a cluster of some members that are not the anchor, and returns the edge that raises them all. */
  detach(members: Int32Array, first: number, end: number): Edge {
    const edge = this.tieEdge(members[first]);
    for (let k = first; k < end; k++) {
      if (k > first) addScaled(edge.entries, 1, this.tieEdge(members[k]).entries, this.free.length);
      this.anchors[members[k]] = members[first];
    }
    this.link(members, first, end);
    return edge;
  }

  link(members: Int32Array, first: number, end: number): void {
    for (let k = first; k < end; k++) this.next[members[k]] = members[k + 1 < end ? k + 1 : first];
  }

  tieEdge(scenario: number): Edge {
    return this.edgeOf[scenario] as Edge;
  }

  /** A column's coefficient in the loss of one scenario less that of another. */
  excess(scenario: number, anchor: number, column: number): number {
    const { returns, assets } = this;
    const { assetOf } = this.program;
    if (column >= assetOf.length) return 0;
    return returns[anchor * assets + assetOf[column]] - returns[scenario * assets + assetOf[column]];
  }

  protected newDirection(entries: Float64Array): Edge {
    return new Edge(entries);
  }

  protected coefficient({ kind, index }: Edge, column: number): number {
    if (kind === TIE) return this.excess(index, this.anchors[index], column);
    return kind === ROW ? this.program.rows[index].coefficients[column] : 0;
  }
}

export function label(edge: Edge, kind: number, index: number): Edge {
  edge.kind = kind;
  edge.index = index;
  return edge;
}
