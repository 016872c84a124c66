import { normalCdf, normalQuantile, sampleStdev, type SampleMoments } from '../math/index.js';
import { defined, MIN_TEST_PERIODS } from './arithmetic.js';

const EULER_GAMMA = 0.5772156649015329;

/**
 * The confidence that the true Sharpe ratio of some excess returns is above `hurdle`, both for one period
 * (Bailey and López de Prado 2012): Φ((SR − hurdle)·√(N − 1) / √(1 − γ₃·SR + (γ₄ − 1)/4·SR²)).
 */
export function probabilisticSharpe(
  { count, mean, stdev, skewness, kurtosis }: SampleMoments,
  hurdle = 0,
): number | null {
  if (count < MIN_TEST_PERIODS) return null;
  const sharpe = mean / stdev;
  const variance = (1 - skewness * sharpe + ((kurtosis - 1) / 4) * sharpe ** 2) / (count - 1);
  return variance > 0 ? defined(normalCdf((sharpe - hurdle) / Math.sqrt(variance))) : null;
}

/** About the expected largest of `count` independent standard normal draws (Bailey and López de Prado 2014). */
export function expectedMaximum(count: number): number {
  if (count < 2) return 0;
  return (1 - EULER_GAMMA) * normalQuantile(1 - 1 / count) + EULER_GAMMA * normalQuantile(1 - 1 / (count * Math.E));
}

/**
 * The Sharpe ratio, for one period, that the luckiest of `trials` strategies without skill would show: the hurdle of
 * the deflated Sharpe ratio. It scales with the spread of the trials' ratios. Where some were tried outside the run,
 * their spread is unknown, and is taken as no less than that of independent tries.
 */
export function luckHurdle(
  sharpes: readonly number[],
  trials: { all: number; unseen: number },
  periods: number,
): number {
  const seenSpread = sharpes.length > 1 ? sampleStdev(sharpes) : 0;
  const spread = trials.unseen > 0 ? Math.max(seenSpread, 1 / Math.sqrt(periods - 1)) : seenSpread;
  return spread * expectedMaximum(trials.all);
}
