import { momentsOf } from '../math/index.js';

/** Excess returns that vary, in the form that the tests of Sharpe ratios share. */
export interface Sample {
  readonly excess: Float64Array;
  /** Their standard deviation, with divisor N. */
  readonly scale: number;
  /** The excess returns less their mean, over `scale`. */
  readonly scores: Float64Array;
  /** For one period: their mean over `scale`. */
  readonly sharpe: number;
}

export function sampleOf(excess: Float64Array): Sample {
  const { count, mean, stdev } = momentsOf(excess);
  const scale = stdev * Math.sqrt((count - 1) / count);
  const scores = new Float64Array(count);
  for (let t = 0; t < count; t++) scores[t] = (excess[t] - mean) / scale;
  return { excess, scale, scores, sharpe: mean / scale };
}

/**
 * What each period adds to the Sharpe ratio, by the delta method: SR + z − SR·(z² − 1)/2. The mean of these is
 * the ratio, and the standard error of that mean is the ratio's.
 */
export function sharpeContributions({ scores, sharpe }: Sample): Float64Array {
  const contributions = new Float64Array(scores.length);
  for (let t = 0; t < scores.length; t++) contributions[t] = sharpe + scores[t] - (sharpe * (scores[t] ** 2 - 1)) / 2;
  return contributions;
}

/** Returns within this many standard deviations of each other differ only by a solver's tolerance. */
const SAME_RETURN = 1e-5;

/** A difference that rests on fewer periods than this is an anecdote, however long the run. */
const MIN_DIFFERENT_PERIODS = 12;

/** Whether all but a few of the returns are the same, like those of a strategy that hardly ever left cash. */
export function allButConstant({ scores }: Sample): boolean {
  const median = scores.toSorted()[scores.length >> 1];
  return scores.filter((score) => Math.abs(score - median) > SAME_RETURN).length < MIN_DIFFERENT_PERIODS;
}

/** Whether the two are all but the same series, as they stand or once scaled to the same volatility. */
export function tooAlike(a: Sample, b: Sample): boolean {
  const tolerance = SAME_RETURN * Math.min(a.scale, b.scale);
  let different = 0;
  let differentScaled = 0;
  for (let t = 0; t < a.excess.length; t++) {
    if (Math.abs(a.excess[t] - b.excess[t]) > tolerance) different++;
    if (Math.abs(a.excess[t] / a.scale - b.excess[t] / b.scale) > SAME_RETURN) differentScaled++;
  }
  return Math.min(different, differentScaled) < MIN_DIFFERENT_PERIODS;
}
