import type { Scenarios, Term } from '../terms/index.js';
import { cvar } from './cvar.js';
import { distorted } from './shared/distortion-risk.js';
import { drawdownTerm } from './shared/drawdowns.js';
import { confidenceParam, defineMeasure } from './shared/measure.js';

/** CDaR: the CVaR of the drawdowns of summed, uncompounded returns, with 0 as the first peak. */
export function drawdownAtRisk(scenarios: Scenarios, confidence: number): Term {
  const tail = cvar(confidence);
  return drawdownTerm(`CDaR ${confidence}`, 'polyhedral', scenarios, () => distorted(scenarios, tail));
}

export default defineMeasure({
  name: 'cdar',
  summary: 'The conditional drawdown at risk (CDaR), the mean of the deepest drawdowns.',
  params: { confidence: confidenceParam },
  isNeverNegative: true,
  term: (window, { confidence }) => drawdownAtRisk(window, confidence),
});
