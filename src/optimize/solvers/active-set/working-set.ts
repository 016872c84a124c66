import { addScaled, copyOf, inner, zeros, type Vector } from '../../../math/index.js';
import type { LinearRow, Program } from '../program.js';
import { Basis, type Direction } from './basis.js';

// Where a column is. At a bound, its reduced cost must have the sign of its place; a resting column is between its
// bounds but not yet free, so its reduced cost must be zero; a pinned one has equal bounds.
export const AT_UPPER = -1;
export const FREE = 0;
export const AT_LOWER = 1;
export const RESTING = 2;
export const PINNED = 3;

/** A point, the bounds and rows that hold it there, and their multipliers. */
export class WorkingSet {
  readonly z: Float64Array;
  readonly places: Float64Array;
  /** The gradient plus each active row times its multiplier. It is zero in the free columns. */
  readonly reduced: Float64Array;
  readonly basis: Basis;

  /** Rows that are not active, but count in the reduced costs with a guessed multiplier. */
  readonly guessed: Map<LinearRow, number>;

  constructor(
    readonly program: Program,
    hints: Program['hints'],
  ) {
    this.guessed = new Map(hints);
    this.z = copyOf(program.start);
    this.reduced = zeros(this.z.length);
    this.places = zeros(this.z.length);
    this.basis = new Basis(this.z.length, program.hessian);
    for (let column = 0; column < this.z.length; column++) this.place(column);
    this.recomputeReduced();
  }

  /** Moves the free columns by step · entries. */
  move(entries: Vector, step: number): void {
    const { z } = this;
    const { free } = this.basis;
    for (let slot = 0; slot < free.length; slot++) z[free[slot]] += step * entries[slot];
  }

  /** Moves a fixed column of a linear program to a bound, and the free columns so that the active rows still hold. */
  flip(column: number, bound: number): void {
    const shift = bound - this.z[column];
    for (const { row, entries } of this.basis.directions)
      if (row) this.move(entries, -shift * row.coefficients[column]);
    this.z[column] = bound;
    this.place(column);
  }

  release(column: number): Direction {
    this.places[column] = FREE;
    return this.basis.add(column);
  }

  /** Holds a column at a value. Only `direction` may still move it. */
  fix(direction: Direction, column: number, value: number): void {
    this.basis.remove(direction, column);
    this.z[column] = value;
    this.place(column);
  }

  activate(direction: Direction, row: LinearRow, side: number, multiplier: number): void {
    direction.row = row;
    direction.side = row.lower === row.upper ? 0 : side;
    direction.multiplier = multiplier;
  }

  /** Sets the multipliers so that the reduced costs vanish along the rows' directions. */
  balance(): void {
    this.basis.project(this.reduced);
    for (const direction of this.basis.directions) {
      if (!direction.row) continue;
      direction.multiplier -= direction.along;
      addScaled(this.reduced, -direction.along, direction.row.coefficients);
    }
  }

  /** One round of iterative refinement, from the program's own data. It returns how far the point moved. */
  refine(): number {
    const { z, basis, reduced } = this;
    const before = copyOf(z);
    for (const { row, side, entries } of basis.directions) {
      if (row) this.move(entries, (side < 0 ? row.lower : row.upper) - inner(row.coefficients, z));
    }
    this.recomputeReduced();
    if (this.program.hessian) {
      basis.project(reduced);
      for (const { row, along, entries } of basis.directions) if (!row) this.move(entries, -along);
      this.recomputeReduced();
    }
    this.balance();
    let moved = 0;
    for (const column of basis.free) moved = Math.max(moved, Math.abs(z[column] - before[column]));
    return moved;
  }

  /** Builds the directions afresh, free of the rounding of past updates. False if the active rows are dependent. */
  refactor(): boolean {
    const { basis } = this;
    const waiting = [...basis.free];
    const active = basis.directions.map(({ row, side, multiplier }) => ({ row, side, multiplier }));
    basis.clear();
    const rest = zeros(this.z.length);
    for (const { row, side, multiplier } of active) {
      if (!row) continue;
      basis.project(row.coefficients);
      rest.set(row.coefficients);
      for (const other of basis.directions) if (other.row) addScaled(rest, -other.along, other.row.coefficients);
      const column = waiting.reduce((best, next) => (Math.abs(rest[next]) > Math.abs(rest[best]) ? next : best));
      if (rest[column] === 0) return false;
      waiting.splice(waiting.indexOf(column), 1);
      const direction = basis.add(column);
      direction.along = rest[column];
      basis.pivot(direction);
      this.activate(direction, row, side, multiplier);
    }
    for (const column of waiting) {
      const direction = basis.add(column);
      const curvature = basis.curvatureOf(direction);
      if (curvature > 0) basis.normalise(direction, curvature);
      else this.fix(direction, column, this.z[column]);
    }
    return true;
  }

  private recomputeReduced(): void {
    const { z, reduced } = this;
    const { gradient, hessian, start } = this.program;
    reduced.set(gradient);
    for (const [row, multiplier] of this.guessed) addScaled(reduced, multiplier, row.coefficients);
    for (let column = 0; hessian && column < z.length; column++) {
      if (z[column] !== start[column]) addScaled(reduced, z[column] - start[column], hessian(column));
    }
    for (const { row, multiplier } of this.basis.directions) if (row) addScaled(reduced, multiplier, row.coefficients);
  }

  private place(column: number): void {
    const { lower, upper } = this.program;
    const value = this.z[column];
    if (lower[column] === upper[column]) this.places[column] = PINNED;
    else this.places[column] = value <= lower[column] ? AT_LOWER : value >= upper[column] ? AT_UPPER : RESTING;
  }
}
