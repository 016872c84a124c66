import type { History } from '../data/index.js';
import { mean, sampleStdev, sum, tailLosses, type Vector } from '../math/index.js';
import type { Expectation } from './track.js';

/** What `weights` would have earned in each of the market's periods from `firstRow` to `lastRow`, summed up. Cash earns the latest rate. */
export function expectationOf(
  { market, riskFree, cashColumn }: History,
  weights: Vector,
  firstRow: number,
  lastRow: number,
): Expectation | null {
  if (firstRow > lastRow) return null;
  const n = weights.length;
  const rate = riskFree.known[lastRow];
  const returns = new Float64Array(lastRow - firstRow + 1).fill((1 - sum(weights)) * rate);
  for (let j = 0; j < n; j++) {
    const weight = weights[j];
    if (weight === 0) continue;
    // An asset that is held but not eligible may lack some rows.
    for (let t = 0; t < returns.length; t++)
      returns[t] += weight * (j === cashColumn ? rate : market.returns[(firstRow + t) * n + j] || 0);
  }
  const { valueAtRisk, cvar } = tailLosses(returns, 0.95);
  return { mean: mean(returns), stdev: sampleStdev(returns), var95: valueAtRisk, cvar95: cvar };
}
