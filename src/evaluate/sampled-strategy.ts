import { MIN_TEST_PERIODS, subtract } from './arithmetic.js';
import { hasNeverDecided, type TestedStrategy } from './run.js';
import { allButConstant, sampleOf, type Sample } from './sample.js';

/** A strategy as the tests see it: with a sample of excess returns, or else with the obstacle to testing it. */
export type SampledStrategy = TestedStrategy & { readonly neverDecided: boolean } & (
    | { readonly sharpe: number; readonly sample: Sample }
    | { readonly sharpe: number | null; readonly sample?: undefined; readonly obstacle: string }
  );

export type TestableStrategy = SampledStrategy & { readonly sample: Sample };

export const NEVER_DECIDED_REASON = 'never made a decision of its own';

export function withSample(
  tested: TestedStrategy,
  sharpe: number | null,
  returns: Float64Array,
  riskFree: Float64Array,
): SampledStrategy {
  const strategy = { ...tested, neverDecided: hasNeverDecided(tested) };
  const hindered = (obstacle: string) => ({ ...strategy, sharpe, obstacle });
  // Its returns are then those of the fallback weights, so it takes no part in any test.
  if (strategy.neverDecided) return hindered(NEVER_DECIDED_REASON);
  if (strategy.status !== 'ok') return hindered(strategy.status === 'ruined' ? 'was ruined' : 'failed');
  if (returns.length < MIN_TEST_PERIODS) return hindered(`has fewer than ${MIN_TEST_PERIODS} returns`);
  const sample = sampleOf(subtract(returns, riskFree));
  if (sharpe === null || allButConstant(sample)) return hindered('has excess returns that hardly ever vary');
  return { ...strategy, sharpe, sample };
}
