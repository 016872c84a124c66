import { addScaled, Combination, inner, rescale, zeros, type Vector } from '../../../math/index.js';
import type { LinearRow, Program } from '../program.js';

export const SMALLEST_PIVOT = 1e-11;

// A direction's curvature is judged against what it would be if H were its diagonal, with a floor for riskless assets.
const LEAST_DIAGONAL = 1e-4;
const CANCELLED = 1e-3;
const FLAT = 1e-13;
const UNCONJUGATE = 1e-28;

/** A way to move the free columns. */
export class Direction {
  /** The active row that it raises by one while the other active rows stay. Without one, it moves none of them. */
  row: LinearRow | undefined = undefined;
  /** +1 where that row is at its upper limit, −1 at its lower, 0 for an equality. */
  side = 0;
  multiplier = 0;
  /** Its inner product with the vector last projected. */
  along = 0;

  /** One entry for each free column. */
  constructor(readonly entries: Float64Array) {}
}

/**
 * The factors of a working set, as conjugate directions (Best and Ritter 1988): one for each free column. Those with a
 * row are the inverse of the simplex basis. The others are orthonormal under the Hessian and conjugate to all the rest,
 * so they are an inverse Cholesky factor of the reduced Hessian. Every update costs O(k²) for k free columns.
 */
export class Basis {
  /** The free columns, in the order of the directions' entries. */
  readonly free: number[] = [];
  readonly directions: Direction[] = [];
  /** H times the entries last given to `curve`, for every column. */
  readonly curved: Float64Array;
  private readonly packed: Float64Array;
  private readonly sum: Combination;
  private readonly spare: Direction[] = [];

  constructor(
    private readonly columns: number,
    private readonly hessian: Program['hessian'],
  ) {
    this.curved = zeros(columns);
    this.packed = zeros(columns);
    this.sum = new Combination(columns);
  }

  /** Sets `along` in every direction. */
  project(vector: Vector): void {
    const packed = this.pack(vector);
    const size = this.free.length;
    for (const direction of this.directions) direction.along = inner(direction.entries, packed, size);
  }

  /** Frees a column. Its direction raises it by one and moves no active row; `normalise`, `pivot` or `remove` must follow. */
  add(column: number): Direction {
    const { free, directions } = this;
    const size = free.length;
    const added = this.spare.pop() ?? new Direction(zeros(this.columns));
    const { entries } = added;
    for (let slot = 0; slot < size; slot++) entries[slot] = 0;
    const coupling = this.hessian && this.pack(this.hessian(column));
    for (const other of directions) {
      const share = other.row ? other.row.coefficients[column] : coupling ? inner(other.entries, coupling, size) : 0;
      if (share !== 0) this.sum.include(-share, other.entries);
      other.entries[size] = 0;
    }
    this.sum.addTo(entries, size);
    entries[size] = 1;
    added.row = undefined;
    free.push(column);
    directions.push(added);
    return added;
  }

  /** Fixes a free column, which only this direction may move. */
  remove(direction: Direction, column: number): void {
    const { free, directions } = this;
    const slot = free.indexOf(column);
    const last = free.length - 1;
    directions[directions.indexOf(direction)] = directions[last];
    directions.pop();
    for (const { entries } of directions) entries[slot] = entries[last];
    free[slot] = free[last];
    free.pop();
    this.spare.push(direction);
  }

  clear(): void {
    this.spare.push(...this.directions);
    this.directions.length = this.free.length = 0;
  }

  /** Sets `curved` to Hd, for entries d. */
  curve(entries: Vector): Vector {
    const { free, curved, hessian, sum } = this;
    if (!hessian) return curved;
    for (let slot = 0; slot < free.length; slot++)
      if (entries[slot] !== 0) sum.include(entries[slot], hessian(free[slot]));
    sum.addTo(curved.fill(0));
    return curved;
  }

  /** dᵀHd for a direction that was just let go, or 0 where that is lost in rounding. It leaves Hd in `curved`. */
  curvatureOf(direction: Direction): number {
    const { free, hessian } = this;
    const { entries } = direction;
    if (!hessian) return 0;
    let diagonal = 0;
    for (let slot = 0; slot < free.length; slot++) {
      diagonal += entries[slot] ** 2 * (hessian(free[slot])[free[slot]] + LEAST_DIAGONAL);
    }
    let curvature = this.measure(direction, this.curve(entries));
    if (curvature < CANCELLED * diagonal && this.conjugateAgain(direction, diagonal)) {
      curvature = this.measure(direction, this.curve(entries));
    }
    return curvature > FLAT * diagonal ? curvature : 0;
  }

  /** A second pass of Gram-Schmidt, without which rounding feeds on itself where H is singular. False if not needed. */
  private conjugateAgain(direction: Direction, diagonal: number): boolean {
    const size = this.free.length;
    const curved = this.pack(this.curved);
    let changed = false;
    for (const other of this.directions) {
      const share = other.row || other === direction ? 0 : inner(other.entries, curved, size);
      if (share * share <= UNCONJUGATE * diagonal) continue;
      this.sum.include(-share, other.entries);
      changed = true;
    }
    this.sum.addTo(direction.entries, size);
    return changed;
  }

  /** Makes a direction, whose curvature was just found, one of those that move no row. `curved` follows it. */
  normalise(direction: Direction, curvature: number): void {
    const size = this.free.length;
    const { entries } = direction;
    const curved = this.pack(this.curved);
    for (const other of this.directions) {
      if (other.row) addScaled(other.entries, -inner(other.entries, curved, size) / curvature, entries, size);
    }
    rescale(entries, 1 / Math.sqrt(curvature), size);
    rescale(this.curved, 1 / Math.sqrt(curvature));
  }

  /** Reflects the directions with no row (Householder) so that only one has a part along the projected vector. */
  gather(): Direction | undefined {
    const { directions, packed: mirror } = this;
    const size = this.free.length;
    let chosen: Direction | undefined;
    let squares = 0;
    for (const direction of directions) {
      if (direction.row) continue;
      squares += direction.along ** 2;
      if (!chosen || Math.abs(direction.along) > Math.abs(chosen.along)) chosen = direction;
    }
    if (!chosen || squares === 0) return undefined;
    const length = Math.sign(chosen.along) * Math.sqrt(squares);
    chosen.along += length;
    const scale = 1 / (length * chosen.along);
    mirror.fill(0, 0, size);
    for (const { row, along, entries } of directions) if (!row) this.sum.include(along, entries);
    this.sum.addTo(mirror, size);
    for (const direction of directions) {
      if (direction.row) continue;
      addScaled(direction.entries, -scale * direction.along, mirror, size);
      direction.along = 0;
    }
    chosen.along = -length;
    return chosen;
  }

  /** Makes this direction raise the projected vector by one, and the others leave it as it is. */
  pivot(direction: Direction): void {
    const size = this.free.length;
    const { entries } = direction;
    rescale(entries, 1 / direction.along, size);
    for (const other of this.directions) {
      if (other !== direction && other.along !== 0) addScaled(other.entries, -other.along, entries, size);
    }
  }

  /** A direction's inner product with a vector over all columns. */
  measure({ entries }: Direction, vector: Vector): number {
    return inner(entries, this.pack(vector), this.free.length);
  }

  private pack(vector: Vector): Vector {
    const { free, packed } = this;
    for (let slot = 0; slot < free.length; slot++) packed[slot] = vector[free[slot]];
    return packed;
  }
}
