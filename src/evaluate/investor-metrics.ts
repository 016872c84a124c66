// The figures of a fund's fact sheet: trailing returns, the best and worst year, and capture ratios.
import { defined } from './arithmetic.js';
import type { InvestorMetrics } from './catalogue.js';
import { growthMetrics } from './return-metrics.js';
import type { Span } from './series.js';

interface InvestorRecord {
  readonly returns: Float64Array;
  /** True where the account ended before the span did. Its last years are then not the span's. */
  readonly cutShort: boolean;
  /** The whole calendar years among the returns, as positions in them. */
  readonly years: readonly Span[];
  /** The benchmark's returns, where both lived through the span. */
  readonly benchmark?: Float64Array;
}

export function investorMetrics(
  { returns, cutShort, years, benchmark }: InvestorRecord,
  periodsPerYear: number,
): InvestorMetrics {
  const trailing = (length: number) => {
    const periods = Math.max(1, Math.round(length * periodsPerYear));
    return cutShort || returns.length < periods ? null : growthMetrics(returns.subarray(-periods), periodsPerYear).cagr;
  };
  const yearly = years.flatMap(({ start, end }) => {
    const { totalReturn } = growthMetrics(returns.subarray(start, end), periodsPerYear);
    // The year in which everything was lost is complete, however early that was.
    return totalReturn !== null && (end <= returns.length || totalReturn === -1) ? totalReturn : [];
  });
  let wins = 0;
  for (let t = 0; t < returns.length; t++) if (returns[t] > 0) wins++;
  return {
    return1y: trailing(1),
    return3y: trailing(3),
    return5y: trailing(5),
    return10y: trailing(10),
    bestYear: defined(Math.max(...yearly)),
    worstYear: defined(Math.min(...yearly)),
    winRate: defined(wins / returns.length),
    upCapture: benchmark ? capture(returns, benchmark, 1, periodsPerYear) : null,
    downCapture: benchmark ? capture(returns, benchmark, -1, periodsPerYear) : null,
  };
}

/** The ratio of the two CAGRs over the periods in which the benchmark's return had this sign. */
function capture(returns: Float64Array, benchmark: Float64Array, sign: 1 | -1, periodsPerYear: number): number | null {
  let [own, theirs, periods] = [1, 1, 0];
  for (let t = 0; t < returns.length; t++) {
    if (sign * benchmark[t] <= 0) continue;
    own *= 1 + returns[t];
    theirs *= 1 + benchmark[t];
    periods++;
  }
  return defined((own ** (periodsPerYear / periods) - 1) / (theirs ** (periodsPerYear / periods) - 1));
}
