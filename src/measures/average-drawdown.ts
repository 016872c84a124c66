import { probabilitiesOf } from '../terms/index.js';
import { drawdownTerm, weightedSum } from './shared/drawdowns.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'average-drawdown',
  summary: 'The mean drawdown.',
  isNeverNegative: true,
  term: (window) => drawdownTerm('average drawdown', 'polyhedral', window, () => weightedSum(probabilitiesOf(window))),
});
