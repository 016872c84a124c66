import { covarianceOf, pool, sum } from '../../math/index.js';
import { agedRows, halfLife } from './ageing.js';
import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'exponential',
  kind: 'covariance',
  summary: 'The covariance, with more weight on recent returns.',
  params: { halfLife },
  estimate(sample) {
    const rows = agedRows(sample);
    // The divisor that is unbiased for weights which sum to one.
    return covarianceOf(pool(rows), 1 - sum(rows.map(({ weight }) => weight ** 2)));
  },
});
