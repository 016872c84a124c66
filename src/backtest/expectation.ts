import type { History } from '../data/index.js';
import { mean, sampleStdev, sum, tailLosses, type Vector } from '../math/index.js';
import type { Expectation } from './rebalances.js';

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
  const held: number[] = [];
  for (let j = 0; j < n; j++) if (weights[j] !== 0 && j !== cashColumn) held.push(j);
  const ofCash = cashColumn === undefined ? 0 : weights[cashColumn] * rate;
  const table = market.returns;
  for (let t = 0, at = firstRow * n; t < returns.length; t++, at += n) {
    let total = returns[t];
    for (let k = 0; k < held.length; k++) {
      const earned = table[at + held[k]];
      // An asset that is held but not eligible may lack some rows.
      if (!Number.isNaN(earned)) total += weights[held[k]] * earned;
    }
    returns[t] = total + ofCash;
  }
  const { valueAtRisk, cvar } = tailLosses(returns, 0.95);
  return { mean: mean(returns), stdev: sampleStdev(returns), var95: valueAtRisk, cvar95: cvar };
}
