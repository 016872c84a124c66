import { zeros, type Vector } from '../../../math/index.js';
import type { LinearRow, Program, Solver, SolverResult } from '../program.js';
import { Multipliers } from './multipliers.js';
import { Pricing } from './pricing.js';
import { Vertex } from './vertex.js';

/**
 * The simplex on ties, for a linear program with one spectrum in its objective. Such a measure is linear wherever the
 * order of the losses is fixed, so a vertex is a set of ties, and the next window's optimum is a few ties away.
 */
export const tieSimplex: Solver = {
  takesMeasures: true,
  solve(program) {
    let start = program.start;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const descent = new Descent(program, start);
      // Steps of no length would follow, as at any point where very many ties meet.
      if (descent.vertex.isRiskless) return undefined;
      const outcome = descent.run();
      if (outcome !== 'worn') return outcome;
      start = descent.vertex.z;
    }
    return undefined;
  },
};

const MOST_ROUNDS = 20;
/** A broken row costs this much for each unit, and ten times more whenever that does not mend it. */
const [FIRST_PENALTY, LAST_PENALTY] = [1, 1e5];
/** So many steps of no length in a row mean a point at which very many ties meet. Cuts cope with those. */
const MOST_STALLED = 40;
/** If refinement moves the point by more than this, the basis is built afresh. */
const WORN = 1e-10;
/** Besides those that are held, so many assets are watched, for so many steps between two looks at all of them. */
const [WATCHED, STEPS_WATCHING] = [24, 30];

class Descent {
  readonly vertex: Vertex;
  private readonly multipliers: Multipliers;
  private readonly pricing: Pricing;

  constructor(
    private readonly program: Program,
    start: Vector,
  ) {
    this.vertex = new Vertex(program, program.measures[0], start);
    this.multipliers = new Multipliers(this.vertex);
    this.pricing = new Pricing(this.vertex, this.multipliers);
  }

  run(): SolverResult | 'worn' | undefined {
    const { vertex, multipliers, pricing, program } = this;
    const { free } = vertex.basis;
    const { assets } = vertex.measure.matrix;
    let penalty = FIRST_PENALTY;
    let stalled = 0;
    let untilReview = -1;
    for (let steps = 0; steps < 1000 + 100 * free.length; steps++) {
      if (untilReview-- === 0) multipliers.watch();
      multipliers.update(penalty);
      const edge = pricing.open();
      if (!edge) {
        if (untilReview >= 0) untilReview = 0;
        else if (!program.rows.some((_, row) => vertex.breachOf(row) !== 0)) return this.result();
        else if ((penalty *= 10) > LAST_PENALTY) return undefined;
        continue;
      }
      if (untilReview < 0 && assets > 2 * (free.length + WATCHED)) {
        multipliers.watch(this.mostPromising());
        untilReview = STEPS_WATCHING;
      }
      const moved = vertex.advance(edge, pricing.way, pricing.slope);
      stalled = moved > 1e-14 ? 0 : stalled + 1;
      if (Number.isNaN(moved) || stalled > MOST_STALLED) return undefined;
    }
    vertex.refine();
    return 'worn';
  }

  private mostPromising(): number[] {
    const gains = this.vertex.z.map((_, column) => this.pricing.gainOf(column));
    const least =
      gains
        .filter((gain) => gain !== 0)
        .sort()
        .at(-WATCHED) ?? -Infinity;
    return this.multipliers.watchedColumns.filter((column) => gains[column] >= least && gains[column] !== 0);
  }

  private result(): SolverResult | 'worn' {
    const { vertex, multipliers } = this;
    if (vertex.refine() > WORN) return 'worn';
    multipliers.balance();
    const byRow = new Map<LinearRow, number>();
    this.program.rows.forEach((row, i) => byRow.set(row, multipliers.byRow[i]));
    const byValue = zeros(vertex.measure.matrix.length);
    for (let t = 0; t < byValue.length; t++) byValue[t] = multipliers.of(t);
    return { point: vertex.z, multipliers: byRow, shares: [{ byValue }] };
  }
}
