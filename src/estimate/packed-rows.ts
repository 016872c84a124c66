import type { Vector } from '../math/index.js';

/** Copies rows of some columns of a table to the start of `target`. */
export function copyColumns(
  table: Vector,
  width: number,
  first: number,
  end: number,
  columns: readonly number[],
  target: Float64Array = new Float64Array((end - first) * columns.length),
): Float64Array {
  for (let row = first * width, at = 0; row < end * width; row += width) {
    for (let j = 0; j < columns.length; j++) target[at++] = table[row + columns[j]];
  }
  return target;
}

/** Some columns of a table, side by side. The windows of a walk overlap, and so are views of the same rows. */
export class PackedRows {
  #values: Float64Array;
  #first = 0;
  #end = 0;

  constructor(
    private readonly table: Float64Array,
    private readonly width: number,
    private readonly columns: readonly number[],
  ) {
    const isWhole = columns.length === width && columns.every((column, j) => column === j);
    this.#values = isWhole ? table : new Float64Array(0);
    if (isWhole) this.#end = Infinity;
  }

  /** Rows are only ever added to a buffer, so a view never changes. Its buffer may hold later rows. */
  between(first: number, end: number): Float64Array {
    const n = this.columns.length;
    if (first < this.#first || first > this.#end || (end - this.#first) * n > this.#values.length) {
      // Columns that are asked for once, as after a selection, need no room to grow.
      const room = this.#values.length > 0 ? 2 : 1;
      this.#values = new Float64Array(room * (end - first) * n);
      this.#first = this.#end = first;
    }
    if (end > this.#end) {
      const free = this.#values.subarray((this.#end - this.#first) * n);
      copyColumns(this.table, this.width, this.#end, end, this.columns, free);
      this.#end = end;
    }
    return this.#values.subarray((first - this.#first) * n, (end - this.#first) * n);
  }
}
