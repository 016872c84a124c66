export type Vector = Readonly<Float64Array>;

const SLAB = 8192;
let slab = new ArrayBuffer(0);
let used = Infinity;

/** Zeros for scratch work. Small ones are cut from a shared slab, since a buffer of their own costs more than a pivot. */
export function zeros(length: number): Float64Array {
  if (length > SLAB / 4) return new Float64Array(length);
  const offset = reserve(length);
  return new Float64Array(slab, offset, length);
}

/** The same for whole numbers. */
export function integers(length: number): Int32Array {
  if (length > SLAB / 2) return new Int32Array(length);
  const offset = reserve((length + 1) >> 1);
  return new Int32Array(slab, offset, length);
}

/** The byte at which so many unused doubles begin. */
function reserve(doubles: number): number {
  if (used + doubles > SLAB) [slab, used] = [new ArrayBuffer(SLAB * 8), 0];
  return ((used += doubles) - doubles) * 8;
}

export function copyOf(source: Vector): Float64Array {
  const copy = zeros(source.length);
  copy.set(source);
  return copy;
}

/** target += factor · source, on the first `length` entries. */
export function addScaled(target: Float64Array, factor: number, source: Vector, length = source.length): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < length; i++) target[i] += factor * source[i];
}

export function rescale(target: Float64Array, factor: number, length = target.length): void {
  for (let i = 0; i < length; i++) target[i] *= factor;
}

/** A linear combination, gathered first and then added four vectors to a pass, which is over twice as fast. */
export class Combination {
  private readonly factors: Float64Array;
  private readonly vectors: Vector[] = [];
  private count = 0;

  constructor(capacity: number) {
    this.factors = zeros(capacity);
  }

  include(factor: number, vector: Vector): void {
    this.factors[this.count] = factor;
    this.vectors[this.count++] = vector;
  }

  /** Adds it to the first `length` entries of the target, and empties it. */
  addTo(target: Float64Array, length = target.length): void {
    const { factors, vectors, count } = this;
    let k = 0;
    for (; k + 3 < count; k += 4) {
      const a = vectors[k];
      const b = vectors[k + 1];
      const c = vectors[k + 2];
      const d = vectors[k + 3];
      const p = factors[k];
      const q = factors[k + 1];
      const r = factors[k + 2];
      const s = factors[k + 3];
      for (let i = 0; i < length; i++) target[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
    }
    for (; k < count; k++) addScaled(target, factors[k], vectors[k], length);
    this.count = 0;
  }
}

/** target += factor · the row of a matrix that begins at `offset`. */
export function addRow(target: Float64Array, factor: number, matrix: Vector, offset: number): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * matrix[offset + i];
}

/**
 * target += Σ factorsₜ · row t of a matrix. Rows whose factor is zero cost nothing; the others go four to a pass. With
 * `columns`, only those are added, side by side at the start of the target.
 */
export function addRows(target: Float64Array, factors: Vector, matrix: Vector, columns?: Int32Array): void {
  const width = target.length;
  let waiting = 0;
  for (let t = 0; t < factors.length; t++) {
    if (factors[t] === 0) continue;
    if (waiting < 3) {
      queue[waiting++] = t;
      continue;
    }
    const a = Math.imul(queue[0], width);
    const b = Math.imul(queue[1], width);
    const c = Math.imul(queue[2], width);
    const d = Math.imul(t, width);
    const p = factors[queue[0]];
    const q = factors[queue[1]];
    const r = factors[queue[2]];
    const s = factors[t];
    if (columns) {
      for (let i = 0; i < columns.length; i++) {
        const j = columns[i];
        target[i] +=
          p * matrix[(a + j) | 0] + q * matrix[(b + j) | 0] + (r * matrix[(c + j) | 0] + s * matrix[(d + j) | 0]);
      }
    } else {
      for (let i = 0; i < width; i++)
        target[i] +=
          p * matrix[(a + i) | 0] + q * matrix[(b + i) | 0] + (r * matrix[(c + i) | 0] + s * matrix[(d + i) | 0]);
    }
    waiting = 0;
  }
  for (let k = 0; k < waiting; k++) {
    const factor = factors[queue[k]];
    const offset = queue[k] * width;
    if (!columns) addRow(target, factor, matrix, offset);
    else for (let i = 0; i < columns.length; i++) target[i] += factor * matrix[offset + columns[i]];
  }
}
const queue = new Int32Array(3);

/** The inner product of the first `length` entries. It sees only typed arrays, which keeps it fast. */
export function inner(a: Vector, b: Vector, length = a.length): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    even += a[i] * b[i] + a[i + 2] * b[i + 2];
    odd += a[i + 1] * b[i + 1] + a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) even += a[i] * b[i];
  return even + odd;
}

export function largest(values: Vector): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** from + share · (to − from). */
export function interpolate(from: Vector, to: Vector, share: number): Float64Array {
  const point = zeros(from.length);
  for (let i = 0; i < from.length; i++) point[i] = from[i] + share * (to[i] - from[i]);
  return point;
}
