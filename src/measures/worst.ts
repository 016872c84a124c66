import type { Vector } from '../math/index.js';
import { scenarioTerm } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'worst',
  summary: 'The largest loss.',
  term: (window) => scenarioTerm('worst loss', 'polyhedral', window, () => ({ weigh: largestLoss })),
});

export function largestLoss(losses: Vector, shares: Float64Array): number {
  let worst = 0;
  for (let t = 1; t < losses.length; t++) if (losses[t] > losses[worst]) worst = t;
  shares.fill(0)[worst] = 1;
  return losses[worst];
}
