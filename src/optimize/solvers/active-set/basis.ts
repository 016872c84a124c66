import { addScaled, inner, rescale, zeros, type Vector } from '../../../math/index.js';
import { Inverse } from '../inverse.js';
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
 * so they are an inverse Cholesky factor of the reduced Hessian.
 */
export class Basis extends Inverse<Direction> {
  /** H times the entries last given to `curve`, for every column. */
  readonly curved: Float64Array;

  constructor(
    columns: number,
    private readonly hessian: Program['hessian'],
  ) {
    super(columns);
    this.curved = zeros(columns);
  }

  protected newDirection(entries: Float64Array): Direction {
    return new Direction(entries);
  }

  protected coefficient({ row, entries }: Direction, column: number): number {
    return row ? row.coefficients[column] : this.hessian ? inner(entries, this.packed, this.free.length) : 0;
  }

  /** `normalise`, `pivot` or `remove` must follow. */
  override add(column: number): Direction {
    if (this.hessian) this.pack(this.hessian(column));
    const added = super.add(column);
    added.row = undefined;
    return added;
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
}
