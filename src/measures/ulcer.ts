import { probabilitiesOf } from '../terms/index.js';
import { drawdownTerm } from './shared/drawdowns.js';
import { defineMeasure } from './shared/measure.js';
import { rootMeanSquare } from './shared/root-mean-square.js';

export default defineMeasure({
  name: 'ulcer',
  summary: 'The ulcer index: the root mean square drawdown.',
  isNeverNegative: true,
  term: (window) => drawdownTerm('ulcer index', 'smooth', window, () => rootMeanSquare(probabilitiesOf(window))),
});
