// The dense products of large matrices, which are flat arrays, row by row.
import type { Vector } from './vector.js';

/**
 * Cᵢⱼ += factor · Σₖ AᵢₖBⱼₖ over k < depth, on and below the diagonal of a square C, in its columns from `first` up to
 * `end`. Entries just above the diagonal may change too. A and B have rows of length `width`.
 */
export function addLowerProducts(
  c: Float64Array,
  factor: number,
  [a, b]: readonly [Vector, Vector],
  { width, depth = width, first = 0, end }: { width: number; depth?: number; first?: number; end?: number },
): void {
  const side = Math.round(Math.sqrt(c.length));
  const last = (end ?? side) - 1;
  for (let i = first; i < side; i += 3) {
    for (let j = first; j <= Math.min(i + 2, last); j += 3) {
      multiplyTile(a, i * width, (side - 1) * width, b, j * width, last * width, width, depth);
      for (let p = 0; p < 3 && i + p < side; p++)
        for (let q = 0; q < 3 && j + q <= last; q++) c[(i + p) * side + j + q] += factor * tile[3 * p + q];
    }
  }
}

const tile = new Float64Array(9);

/** Three rows by three: nine sums stay in registers, and each entry that is read serves three of them. */
function multiplyTile(
  a: Vector,
  a0: number,
  aLast: number,
  b: Vector,
  b0: number,
  bLast: number,
  width: number,
  depth: number,
): void {
  const a1 = Math.min(a0 + width, aLast) | 0;
  const a2 = Math.min(a1 + width, aLast) | 0;
  const b1 = Math.min(b0 + width, bLast) | 0;
  const b2 = Math.min(b1 + width, bLast) | 0;
  // prettier-ignore
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0;
  for (let k = 0; k < depth; k++) {
    const p = b[(b0 + k) | 0];
    const q = b[(b1 + k) | 0];
    const r = b[(b2 + k) | 0];
    let x = a[(a0 + k) | 0];
    s0 += x * p;
    s1 += x * q;
    s2 += x * r;
    x = a[(a1 + k) | 0];
    s3 += x * p;
    s4 += x * q;
    s5 += x * r;
    x = a[(a2 + k) | 0];
    s6 += x * p;
    s7 += x * q;
    s8 += x * r;
  }
  tile[0] = s0;
  tile[1] = s1;
  tile[2] = s2;
  tile[3] = s3;
  tile[4] = s4;
  tile[5] = s5;
  tile[6] = s6;
  tile[7] = s7;
  tile[8] = s8;
}
