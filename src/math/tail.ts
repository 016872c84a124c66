/**
 * The tail of equally likely returns, as losses. `valueAtRisk` is the ⌈confidence·N⌉-th smallest loss, and
 * `cvar` the mean of the worst (1 − confidence)·N losses, the last one counted fractionally.
 */
export function tailLosses(returns: ArrayLike<number>, confidence: number): { valueAtRisk: number; cvar: number } {
  const worstFirst = new Float64Array(returns).sort();
  const count = worstFirst.length;
  const tail = (1 - confidence) * count;
  let total = 0;
  for (let k = 0; k < tail && k < count; k++) total -= worstFirst[k] * Math.min(1, tail - k);
  // The small term keeps a product such as 0.95 · 20 from rounding up past its whole number.
  const rank = Math.max(1, Math.ceil(confidence * count - 1e-9));
  return { valueAtRisk: 0 - worstFirst[count - rank], cvar: total / tail };
}
