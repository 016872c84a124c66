import { distortionRisk } from './shared/distortion-risk.js';
import { demandRange, namedDistortion, type Distortion } from './shared/distortions.js';
import { defineMeasure, exponentParam } from './shared/measure.js';

/** g(u) = u^δ (1 − δ ln u). */
export function lookback(delta: number): Distortion {
  demandRange(delta > 0 && delta <= 1, 'delta', delta, 'above 0 and at most 1');
  return namedDistortion(`lookback ${delta}`, (u) => u ** delta * (1 - delta * Math.log(u)));
}

export default defineMeasure({
  name: 'lookback',
  summary: 'The lookback transform of the losses.',
  params: { delta: exponentParam },
  term: (window, { delta }) => distortionRisk(window, lookback(delta)),
});
