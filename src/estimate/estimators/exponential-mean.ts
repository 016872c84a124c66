import { pooledMean } from '../../math/index.js';
import { agedRows, halfLife } from './ageing.js';
import { defineEstimator } from './definition.js';

export default defineEstimator({
  name: 'exponential',
  kind: 'mean',
  summary: 'The mean, with more weight on recent rows.',
  params: { halfLife },
  estimate: (sample) => pooledMean(agedRows(sample)),
});
