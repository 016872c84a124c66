import { stdev } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'stdev',
  summary: 'The standard deviation of the return.',
  isNeverNegative: true,
  term: stdev,
});
