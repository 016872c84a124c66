import { pooledMean } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'recentred',
  kind: 'scenarios',
  summary: 'The historical returns, shifted so that their mean is the estimated mean.',
  estimate({ length, returns, row, probabilities, mean }) {
    const centre = pooledMean(Array.from({ length }, (_, t) => ({ weight: probabilities?.[t] ?? 1, mean: row(t) })));
    const shifts = mean().map((wanted, j) => wanted - centre[j]);
    return { returns: returns.map((value, k) => value + shifts[k % shifts.length]), probabilities };
  },
});
