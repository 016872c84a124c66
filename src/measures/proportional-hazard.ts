import { distortionRisk } from './shared/distortion-risk.js';
import { demandRange, namedDistortion, type Distortion } from './shared/distortions.js';
import { defineMeasure, exponentParam } from './shared/measure.js';

/** g(u) = u^γ. */
export function proportionalHazard(gamma: number): Distortion {
  demandRange(gamma > 0 && gamma <= 1, 'gamma', gamma, 'above 0 and at most 1');
  return namedDistortion(`proportional hazard ${gamma}`, (u) => u ** gamma);
}

export default defineMeasure({
  name: 'proportional-hazard',
  summary: 'The proportional hazard transform of the losses.',
  params: { gamma: exponentParam },
  term: (window, { gamma }) => distortionRisk(window, proportionalHazard(gamma)),
});
