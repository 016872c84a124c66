import { z } from 'zod';
import { normalCdf, normalQuantile } from '../math/index.js';
import { distortionRisk } from './shared/distortion-risk.js';
import { demandRange, namedDistortion, type Distortion } from './shared/distortions.js';
import { defineMeasure } from './shared/measure.js';

/** g(u) = Φ(Φ⁻¹(u) + Φ⁻¹(β)). */
export function wang(beta: number): Distortion {
  demandRange(beta >= 0.5 && beta < 1, 'beta', beta, 'at least 0.5 and below 1');
  const shift = normalQuantile(beta);
  return namedDistortion(`Wang ${beta}`, (u) => normalCdf(normalQuantile(u) + shift));
}

export default defineMeasure({
  name: 'wang',
  summary: 'The Wang transform of the losses.',
  params: {
    beta: z
      .number()
      .min(0.5)
      .lt(1)
      .default(0.85)
      .describe('A higher value is more cautious, and 0.5 gives the mean loss.'),
  },
  term: (window, { beta }) => distortionRisk(window, wang(beta)),
});
