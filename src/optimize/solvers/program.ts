import type { Vector } from '../../math/index.js';
import type { Structure } from '../../terms/index.js';
import type { Shares } from '../certificate/planes.js';

/** How far a scaled row or bound may be broken at a solver's answer. */
export const TOLERANCE = 1e-11;

/** lower ≤ coefficientsᵀz ≤ upper. */
export interface LinearRow {
  readonly coefficients: Vector;
  readonly lower: number;
  readonly upper: number;
}

/** A measure of the weights, which adds to the objective and to some rows. */
export interface ProgramMeasure extends Structure {
  /** Its typical magnitude. */
  readonly size: number;
  /** Its factor in the objective, and in each row. */
  readonly factor: number;
  readonly rowFactors: readonly number[];
}

/** What a solver is given: minimise gᵀ(z − z₀) + ½(z − z₀)ᵀH(z − z₀) within bounds and rows, some of them found late. */
export interface Program {
  readonly lower: Vector;
  readonly upper: Vector;
  /** z₀, which meets the bounds and the first row. That row is an equality. */
  readonly start: Vector;
  /** g. */
  readonly gradient: Vector;
  /** A column of the positive semidefinite H. Undefined for a linear program. */
  readonly hessian: ((column: number) => Vector) | undefined;
  readonly rows: readonly LinearRow[];
  /** The asset of each column but the last few, which have none. A weight is the sum of its asset's columns. */
  readonly assetOf: readonly number[];
  /** Only for a solver that `takesMeasures`. Otherwise cuts stand for them. */
  readonly measures: readonly ProgramMeasure[];
  /** Likely multipliers for some rows but the first, from a like program. A solver may ignore them. */
  readonly hints: ReadonlyMap<LinearRow, number>;
  /** A further row that z breaks by more than `tolerance`, if there is one. */
  cut(z: Vector, tolerance: number): LinearRow | undefined;
}

/** A solver's claim, which the caller checks. */
export interface SolverResult {
  /** The optimum. Undefined where the rows conflict. */
  readonly point: Vector | undefined;
  /** Lagrange multipliers, or else the weights of the conflict: positive on an upper limit, negative on a lower. */
  readonly multipliers: ReadonlyMap<LinearRow, number>;
  /** One for each of the program's measures. */
  readonly shares?: readonly Shares[];
}

export interface Solver {
  /** Whether it takes measures whole, where their form is known. It then takes no cuts. */
  readonly takesMeasures?: boolean;
  /** It gives undefined where it loses its way. */
  solve(program: Program): SolverResult | undefined;
}
