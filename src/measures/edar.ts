import { probabilitiesOf } from '../terms/index.js';
import { Entropic } from './evar.js';
import { drawdownTerm } from './shared/drawdowns.js';
import { confidenceParam, defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'edar',
  summary: 'The entropic drawdown at risk (EDaR), which is the EVaR of the drawdowns.',
  params: { confidence: confidenceParam },
  isNeverNegative: true,
  term: (window, { confidence }) =>
    drawdownTerm(`EDaR ${confidence}`, 'smooth', window, () => new Entropic(probabilitiesOf(window), confidence)),
});
