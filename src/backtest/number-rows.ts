/** Rows of numbers, one after another in an array that grows. */
export class NumberRows {
  length = 0;
  #values = new Float64Array(0);

  constructor(private readonly width: number) {}

  /** Adds one row, or several that follow one another. */
  add(rows: ArrayLike<number>): void {
    const used = this.length * this.width;
    if (used + rows.length > this.#values.length) {
      const larger = new Float64Array(Math.max(2 * used, used + rows.length));
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values.set(rows, used);
    this.length += this.width && rows.length / this.width;
  }

  /** Hands the rows over, once, in a buffer with nothing else in it. */
  take(): Float64Array {
    const [values, used] = [this.#values, this.length * this.width];
    this.#values = new Float64Array(0);
    return used === values.length ? values : values.slice(0, used);
  }
}

/** The columns of rows that follow one another. */
export function columnsOf(rows: Float64Array, width: number): Float64Array[] {
  const length = rows.length / width;
  const all = new Float64Array(rows.length);
  for (let k = 0, at = 0; k < length; k++) for (let j = 0; j < width; j++) all[j * length + k] = rows[at++];
  return Array.from({ length: width }, (_, j) => all.subarray(j * length, (j + 1) * length));
}
