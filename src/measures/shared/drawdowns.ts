import { zeros } from '../../math/index.js';
import type { LossMeasure } from '../../terms/index.js';

/** A measure that never falls as a loss grows, of the drawdowns of summed, uncompounded returns. The first peak is 0. */
export function ofDrawdowns(length: number, measure: LossMeasure): LossMeasure {
  const depths = zeros(length);
  return {
    weigh(losses, shares) {
      for (let t = 0, depth = 0; t < length; t++) depths[t] = depth = Math.max(0, depth + losses[t]);
      const value = measure.weigh(depths, shares);
      // A loss counts in every later drawdown until the next peak.
      for (let t = length - 1, later = 0; t >= 0; t--) shares[t] = later = depths[t] > 0 ? later + shares[t] : 0;
      return value;
    },
  };
}
