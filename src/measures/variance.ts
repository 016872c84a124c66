import { variance } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'variance',
  summary: 'The variance of the return.',
  isNeverNegative: true,
  term: variance,
});
