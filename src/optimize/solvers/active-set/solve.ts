import { inner, largest, zeros } from '../../../math/index.js';
import { TOLERANCE, type LinearRow, type Program, type Solver, type SolverResult } from '../program.js';
import { DualSteps } from './dual.js';
import { descend } from './primal.js';
import { WorkingSet } from './working-set.js';

/** How much more work may be done, over all the programs that a solver is given. */
interface Allowance {
  work: number;
  workOfCut(freeColumns: number): number;
}

/** For dense programs whose optimum has few columns off their bounds. It gives up once its allowance is spent. */
export const activeSet = (allowance: Allowance = { work: Infinity, workOfCut: () => 0 }): Solver => ({
  solve: (program) =>
    new ActiveSet(program, allowance, TOLERANCE, program.hints).solve() ??
    new ActiveSet(program, allowance, LOOSE_TOLERANCE, new Map()).solve(),
});

/** For a second try, where nearly dependent rows have magnified the rounding. The check is no looser for it. */
const LOOSE_TOLERANCE = 3e-10;
/** A conflict by less than this, for each unit of its weights, may be rounding. */
const ROUNDING = 1e-13;

/** Mending every bound before the next cut is wasted work, since that cut will move the point again. */
const STEPS_BETWEEN_CUTS = 2;
/** But a cut taken very far outside the bounds would lose digits. */
const FURTHEST_CUT = 100;

class ActiveSet {
  private readonly set: WorkingSet;
  private readonly dual: DualSteps;
  /** A broken bound, written as a row, and its column. */
  private readonly bound: { coefficients: Float64Array; lower: number; upper: number };
  private boundColumn = 0;
  private stepsSinceCut = 0;
  /** Steps since the factors were last built afresh. The descent counts as one. */
  private updates = 1;

  constructor(
    private readonly program: Program,
    private readonly allowance: Allowance,
    private readonly tolerance: number,
    hints: Program['hints'],
  ) {
    this.set = new WorkingSet(program, hints);
    this.dual = new DualSteps(this.set, tolerance);
    this.bound = { coefficients: zeros(program.start.length), lower: 0, upper: 0 };
  }

  solve(): SolverResult | undefined {
    const { set, tolerance } = this;
    if (this.allowance.work < 0) return undefined;
    descend(set);
    for (const [row, guess] of set.guessed) if (!this.dual.correct(row, guess)) return undefined;
    set.guessed.clear();
    // Cuts converge in about k² steps for k free columns. Far more than that means a cycle.
    for (let steps = 0; steps < 10_000 + 50 * set.z.length + 10 * set.basis.free.length ** 2; steps++) {
      if (this.allowance.work < 0 || (this.isWorn() && !this.renew())) return undefined;
      let row = this.nextRow();
      if (!row && set.refine() > tolerance / 100) row = this.nextRow();
      if (!row) return { point: set.z, multipliers: this.multipliers() };
      // An active row can be broken only by the rounding of past updates.
      if (this.isActive(row)) {
        if (this.updates === 0 || !this.renew()) return undefined;
        continue;
      }
      const side = inner(row.coefficients, set.z) > row.upper ? 1 : -1;
      if (!this.enforce(row, side)) return this.conflict(row, side);
      this.updates++;
    }
    return undefined;
  }

  /** The first row is always active, so it shows at once when a small pivot has cost digits. */
  private isWorn(): boolean {
    const { z, basis } = this.set;
    const { coefficients, upper } = this.program.rows[0];
    if (this.updates > 100 + 4 * basis.free.length) return true;
    return this.updates > 0 && Math.abs(inner(coefficients, z) - upper) > this.tolerance;
  }

  private renew(): boolean {
    this.updates = 0;
    if (!this.set.refactor()) return false;
    this.set.refine();
    return true;
  }

  private nextRow(): LinearRow | undefined {
    const broken = this.mostBroken();
    if (broken && (this.stepsSinceCut++ < STEPS_BETWEEN_CUTS || largest(this.set.z) > FURTHEST_CUT)) return broken;
    this.stepsSinceCut = 0;
    this.allowance.work -= this.allowance.workOfCut(this.set.basis.free.length);
    return this.program.cut(this.set.z, this.tolerance) ?? broken;
  }

  private enforce(row: LinearRow, side: number): boolean {
    const direction = this.dual.enforce(row, side);
    if (direction && row === this.bound) {
      this.set.reduced[this.boundColumn] = -direction.multiplier;
      this.set.fix(direction, this.boundColumn, side > 0 ? row.upper : row.lower);
    }
    return direction !== undefined;
  }

  private mostBroken(): LinearRow | undefined {
    const { z, basis } = this.set;
    const { lower, upper, rows } = this.program;
    let most = this.tolerance;
    let worstColumn = -1;
    for (const column of basis.free) {
      const breach = Math.max(lower[column] - z[column], z[column] - upper[column]);
      if (breach <= most) continue;
      most = breach;
      worstColumn = column;
    }
    let worst: LinearRow | undefined;
    for (const row of rows) {
      const value = inner(row.coefficients, z);
      const breach = Math.max(row.lower - value, value - row.upper);
      if (breach <= most) continue;
      most = breach;
      worst = row;
    }
    return worst ?? (worstColumn >= 0 ? this.boundOf(worstColumn) : undefined);
  }

  private boundOf(column: number): LinearRow {
    const { bound } = this;
    bound.coefficients[this.boundColumn] = 0;
    bound.coefficients[(this.boundColumn = column)] = 1;
    bound.lower = this.program.lower[column];
    bound.upper = this.program.upper[column];
    return bound;
  }

  private isActive(row: LinearRow): boolean {
    for (const direction of this.set.basis.directions) if (direction.row === row) return true;
    return false;
  }

  private multipliers(): Map<LinearRow, number> {
    const multipliers = new Map<LinearRow, number>();
    for (const { row, multiplier } of this.set.basis.directions) if (row) multipliers.set(row, multiplier);
    return multipliers;
  }

  private conflict(entering: LinearRow, side: number): SolverResult | undefined {
    const multipliers = new Map([[entering, side]]);
    let total = 1;
    for (const { row, along } of this.set.basis.directions) {
      if (!row) continue;
      multipliers.set(row, -side * along);
      total += Math.abs(along);
    }
    const value = inner(entering.coefficients, this.set.z);
    const excess = side > 0 ? value - entering.upper : entering.lower - value;
    return excess > Math.max(LOOSE_TOLERANCE, ROUNDING * total) ? { point: undefined, multipliers } : undefined;
  }
}
