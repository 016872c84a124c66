import { zeros } from '../math/index.js';
import { scenarioTerm, type LossMeasure } from '../terms/index.js';
import { spectral } from './shared/distortion-risk.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'worst',
  summary: 'The largest loss in the window, whatever its probability.',
  term: (window) => scenarioTerm('worst loss', 'polyhedral', window, () => largestOf(window.length)),
});

export const largestOf = (length: number): LossMeasure => spectral(zeros(length).fill(1, 0, 1));
