import { distortionRisk } from './shared/distortion-risk.js';
import { demandRange, namedDistortion, type Distortion } from './shared/distortions.js';
import { confidenceParam, defineMeasure } from './shared/measure.js';

/** g(u) = min(u / (1 − α), 1): the mean of the worst 1 − α of the losses. */
export function cvar(confidence: number): Distortion {
  demandRange(confidence >= 0 && confidence < 1, 'confidence', confidence, 'at least 0 and below 1, such as 0.95');
  return namedDistortion(`CVaR ${confidence}`, (u) => Math.min(u / (1 - confidence), 1), 1 - confidence);
}

export default defineMeasure({
  name: 'cvar',
  summary: 'The conditional value at risk (CVaR), the mean of the worst losses.',
  params: { confidence: confidenceParam },
  term: (window, { confidence }) => distortionRisk(window, cvar(confidence)),
});
