import { neverDecided } from '../backtest/index.js';
import { MIN_TEST_PERIODS, subtract } from './arithmetic.js';
import type { TestedStrategy } from './run.js';
import { allButConstant, sampleOf, type Sample } from './sample.js';

/** An entry as the tests see it: with a sample of excess returns, or else with the obstacle to testing it. */
export type Contender = { readonly entry: TestedStrategy; readonly sharpe: number | null } & (
  { readonly sample: Sample } | { readonly sample?: undefined; readonly obstacle: string }
);

export interface Testable {
  readonly entry: TestedStrategy;
  readonly sharpe: number;
  readonly sample: Sample;
}

export const isTestable = (contender: Contender): contender is Testable => contender.sample !== undefined;

export const NEVER_DECIDED_REASON = 'never made a decision of its own';

/** The returns of a strategy that never decided are the failure policy's, so it takes no part in any contest. */
export const isSetApart = (entry: TestedStrategy): boolean => entry.neverDecided ?? neverDecided(entry);

export function contenderOf(
  entry: TestedStrategy,
  sharpe: number | null,
  returns: Float64Array,
  riskFree: Float64Array,
): Contender {
  const hindered = (obstacle: string) => ({ entry, sharpe, obstacle });
  if (isSetApart(entry)) return hindered(NEVER_DECIDED_REASON);
  if (entry.status === 'ruined') return hindered('was ruined');
  if (entry.status === 'failed') return hindered('failed');
  if (returns.length < MIN_TEST_PERIODS) return hindered(`has fewer than ${MIN_TEST_PERIODS} returns`);
  const sample = sampleOf(subtract(returns, riskFree));
  if (sharpe === null || allButConstant(sample)) return hindered('has excess returns that hardly ever vary');
  return { entry, sharpe, sample };
}
