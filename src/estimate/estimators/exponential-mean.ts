import { pooledMean } from '../../math/index.js';
import { agedRows, halfLife } from './ageing.js';
import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'exponential',
  kind: 'mean',
  summary: 'The mean, with more weight on recent returns.',
  params: { halfLife },
  estimate: (sample) => pooledMean(agedRows(sample)),
});
