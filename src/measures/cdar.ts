import { scenarioTerm, type Scenarios, type Term } from '../terms/index.js';
import { cvar } from './cvar.js';
import { distorted } from './shared/distortion-risk.js';
import { ofDrawdowns } from './shared/drawdowns.js';
import { confidenceParam, defineMeasure } from './shared/measure.js';

/** CDaR: the CVaR of the drawdowns of summed, uncompounded returns, with 0 as the first peak. */
export function drawdownAtRisk(scenarios: Scenarios, confidence: number): Term {
  const tail = cvar(confidence);
  const measure = () => ofDrawdowns(scenarios.length, distorted(scenarios, tail));
  return scenarioTerm(`CDaR ${confidence}`, 'polyhedral', scenarios, measure);
}

export default defineMeasure({
  name: 'cdar',
  summary: 'The mean of the worst drawdowns.',
  params: { confidence: confidenceParam },
  isNeverNegative: true,
  term: (window, { confidence }) => drawdownAtRisk(window, confidence),
});
