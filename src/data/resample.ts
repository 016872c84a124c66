// From observations to one return for each period. Each period is settled from its own rows and earlier ones alone, so
// a hole and a delisting look alike until prices resume: either way the last price is carried for `maxGap` rows.

const BLOCK_COLUMNS = 16;

/** Fills `into` with one return for each period after the first, from each period's last price or the one carried into it. */
export function returnsFromPrices(
  prices: Float64Array,
  ends: readonly number[],
  maxGap: number,
  into: Float64Array,
): void {
  let lastSeen = -Infinity;
  let previous = NaN;
  for (let k = 0, t = 0; k < ends.length; k++) {
    const start = t;
    for (; t <= ends[k]; t++) if (!Number.isNaN(prices[t])) lastSeen = t;
    const close = lastSeen >= start || ends[k] - lastSeen <= maxGap ? prices[lastSeen] : NaN;
    if (k > 0) into[k - 1] = close / previous - 1;
    previous = close;
  }
}

/** A period in which an asset starts has no return, as it would have none from prices. One in which it ends has. */
export function compoundReturns(
  returns: Float64Array,
  ends: readonly number[],
  maxGap: number,
  into: Float64Array,
): void {
  let lastSeen = -Infinity;
  for (let k = 0, t = 0; k < ends.length; k++) {
    const start = t;
    const isListed = !Number.isNaN(returns[start]) || start - 1 - lastSeen <= maxGap;
    let total = 0;
    for (; t <= ends[k]; t++) {
      if (Number.isNaN(returns[t])) continue;
      total = lastSeen >= start ? (1 + total) * (1 + returns[t]) - 1 : returns[t];
      lastSeen = t;
    }
    into[k] = isListed && (lastSeen >= start || ends[k] - lastSeen <= maxGap) ? total : NaN;
    // Nothing is left to carry after a total loss.
    if (returns[lastSeen] === -1) lastSeen = -Infinity;
  }
}

/** A table row by row, from a function that writes one column. A few are written at a time, to suit the processor's cache. */
export function fromColumns(
  rows: number,
  width: number,
  write: (column: number, into: Float64Array) => void,
): Float64Array {
  const table = new Float64Array(rows * width);
  const block = Array.from({ length: BLOCK_COLUMNS }, () => new Float64Array(rows));
  for (let first = 0; first < width; first += BLOCK_COLUMNS) {
    const count = Math.min(BLOCK_COLUMNS, width - first);
    for (let j = 0; j < count; j++) write(first + j, block[j]);
    for (let t = 0; t < rows; t++) for (let j = 0; j < count; j++) table[t * width + first + j] = block[j][t];
  }
  return table;
}
