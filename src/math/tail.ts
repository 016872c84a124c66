import { zeros, type Vector } from './vector.js';

/**
 * The tail of equally likely returns, as losses. `valueAtRisk` is the ⌈confidence·N⌉-th smallest loss, and
 * `cvar` the mean of the worst (1 − confidence)·N losses, the last one counted fractionally.
 */
export function tailLosses(returns: Vector, confidence: number): { valueAtRisk: number; cvar: number } {
  const count = returns.length;
  const tail = (1 - confidence) * count;
  // The small term keeps a product such as 0.95 · 20 from rounding up past its whole number.
  const rank = Math.max(1, Math.ceil(confidence * count - 1e-9));
  const worstFirst = smallest(returns, Math.min(count, Math.max(Math.ceil(tail), count - rank + 1)));
  let total = 0;
  for (let k = 0; k < tail && k < count; k++) total -= worstFirst[k] * Math.min(1, tail - k);
  return { valueAtRisk: 0 - worstFirst[count - rank], cvar: total / tail };
}

/** The `count` smallest values, upwards. Most values are above the largest so far, and cost one comparison. */
function smallest(values: Vector, count: number): Float64Array {
  const heap = zeros(count);
  for (let k = count - 1; k >= 0; k--) {
    heap[k] = values[k];
    sink(heap, count, k);
  }
  for (let t = count; t < values.length; t++) {
    if (!(values[t] < heap[0])) continue;
    heap[0] = values[t];
    sink(heap, count, 0);
  }
  for (let size = count - 1; size > 0; size--) {
    const last = heap[size];
    heap[size] = heap[0];
    heap[0] = last;
    sink(heap, size, 0);
  }
  return heap;
}

/** Moves the value at `at` down until each parent is at least as large as its children. */
function sink(heap: Float64Array, size: number, at: number): void {
  const value = heap[at];
  for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size) child += +(heap[child + 1] > heap[child]);
    if (heap[child] <= value) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = value;
}
