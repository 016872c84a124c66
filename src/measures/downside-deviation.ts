import { probabilitiesOf, scenarioTerm } from '../terms/index.js';
import { defineMeasure, thresholdParam } from './shared/measure.js';
import { rootMeanSquare } from './shared/root-mean-square.js';

export default defineMeasure({
  name: 'downside-deviation',
  summary: 'The root mean square shortfall below a threshold.',
  params: { threshold: thresholdParam },
  isNeverNegative: true,
  term: (window, { threshold }) =>
    scenarioTerm(`downside deviation ${threshold}`, 'smooth', window, () =>
      rootMeanSquare(probabilitiesOf(window), threshold),
    ),
});
