import type { Drawdown } from './evaluation.js';
import { drawdownSeries } from './series.js';

/** A value this near its peak has regained it, but for rounding. */
const AT_PEAK = 1e-12;

/** Every drawdown, deepest first. Its places are indices of dates: 0 is the start. */
export function drawdownEpisodes(returns: Float64Array): Drawdown<number>[] {
  const depths = drawdownSeries(returns);
  const episodes: Drawdown<number>[] = [];
  let peak = 0;
  let trough = 0;
  for (let k = 1; k < depths.length; k++) {
    if (depths[k] > AT_PEAK) {
      if (depths[k] > depths[trough]) trough = k;
      continue;
    }
    if (trough > peak) episodes.push({ depth: depths[trough], peak, trough, recovery: k });
    peak = trough = k;
  }
  if (trough > peak) episodes.push({ depth: depths[trough], peak, trough, recovery: null });
  return episodes.sort((a, b) => b.depth - a.depth);
}
