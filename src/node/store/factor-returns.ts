// The column dates.factor_returns: a JSON object of the factors' returns in the period that ends on that date.
import type { FactorReturns } from '../../evaluate/index.js';

export const factorsInPeriod = (factors: FactorReturns, k: number): string =>
  JSON.stringify(Object.fromEntries(Object.entries(factors).map(([name, returns]) => [name, returns[k]])));

/** From the column's value for each period. */
export function factorsFrom(periods: readonly (string | null)[]): FactorReturns | undefined {
  const rows = periods.filter((json) => json !== null).map((json) => JSON.parse(json) as Record<string, number>);
  if (rows.length === 0) return undefined;
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}
