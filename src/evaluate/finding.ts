// The one finding on each strategy, in the same words in the terminal and the report.
import type { Comparison } from './evaluation.js';
import type { TestedStrategy } from './run.js';

const FINDINGS: Record<Comparison['outcome'], string> = {
  better: 'Better',
  worse: 'Worse',
  indistinguishable: 'No clear difference',
  untested: 'Not enough data',
};

/** Of its Sharpe ratio against the benchmark's, by the adjusted p-value. */
export function findingOf({ name, status }: TestedStrategy, benchmark: string, comparison?: Comparison): string {
  if (name === benchmark) return 'Benchmark';
  if (status !== 'ok') return 'Ended early';
  return comparison ? FINDINGS[comparison.outcome] : 'Not tested';
}

/** The account on the last date: 0 after ruin, and null after a failure. */
export const finalValueOf = ({ status, periods, initialWealth }: TestedStrategy): number | null =>
  status === 'ok' ? (periods.wealth.at(-1) ?? initialWealth) : status === 'ruined' ? 0 : null;
