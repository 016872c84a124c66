import { drawdownTerm } from './shared/drawdowns.js';
import { defineMeasure } from './shared/measure.js';
import { largestOf } from './worst.js';

export default defineMeasure({
  name: 'max-drawdown',
  summary: 'The largest drawdown.',
  isNeverNegative: true,
  term: (window) => drawdownTerm('maximum drawdown', 'polyhedral', window, () => largestOf(window.length)),
});
