import { addScaled, Combination, inner, rescale, zeros, type Vector } from '../../math/index.js';

/** A way to move the free columns, with one entry for each. */
export interface Motion {
  readonly entries: Float64Array;
  /** Its inner product with the vector last projected. */
  along: number;
}

/**
 * The inverse of a square basis, as one direction for each free column. Each direction raises its own equation by one
 * and leaves the others as they are. Every update costs O(k²) for k free columns.
 */
export abstract class Inverse<Direction extends Motion> {
  /** The free columns, in the order of the directions' entries. */
  readonly free: number[] = [];
  readonly directions: Direction[] = [];
  /** A vector's entries in the free columns. */
  readonly packed: Float64Array;
  protected readonly sum: Combination;
  private readonly spare: Direction[] = [];

  constructor(private readonly columns: number) {
    this.packed = zeros(columns);
    this.sum = new Combination(columns);
  }

  protected abstract newDirection(entries: Float64Array): Direction;

  /** The coefficient of a fixed column in a direction's equation. */
  protected abstract coefficient(direction: Direction, column: number): number;

  /** Sets `along` in every direction, for a vector over all columns or else for what is in `packed`. */
  project(vector?: Vector): void {
    const packed = vector ? this.pack(vector) : this.packed;
    const size = this.free.length;
    for (const direction of this.directions) direction.along = inner(direction.entries, packed, size);
  }

  /** Writes how the free columns move, where a fixed column rises by one and every equation holds. */
  follow(column: number, entries: Float64Array): void {
    const size = this.free.length;
    for (let slot = 0; slot < size; slot++) entries[slot] = 0;
    for (const other of this.directions) {
      const share = this.coefficient(other, column);
      if (share !== 0) this.sum.include(-share, other.entries);
    }
    this.sum.addTo(entries, size);
  }

  /** Frees a column. Its direction raises it by one and moves no equation. */
  add(column: number): Direction {
    const { free, directions } = this;
    const size = free.length;
    const added = this.spare.pop() ?? this.newDirection(zeros(this.columns));
    this.follow(column, added.entries);
    for (const other of directions) other.entries[size] = 0;
    added.entries[size] = 1;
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

  protected pack(vector: Vector): Vector {
    const { free, packed } = this;
    for (let slot = 0; slot < free.length; slot++) packed[slot] = vector[free[slot]];
    return packed;
  }
}
