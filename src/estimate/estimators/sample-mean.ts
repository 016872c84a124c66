import { defineBuiltInEstimator, type WindowSample } from './definition.js';

/** One pass over the rows, which spares the scatter. As in `pooledMean`, a constant column keeps its exact value. */
export function sampleMean({ returns, length }: WindowSample): Float64Array {
  const n = returns.length / length;
  const offsets = new Float64Array(n);
  for (let row = n; row < returns.length; row += n) {
    for (let j = 0; j < n; j++) offsets[j] += returns[row + j] - returns[j];
  }
  return offsets.map((offset, j) => returns[j] + offset / length);
}

export default defineBuiltInEstimator({
  name: 'sample',
  kind: 'mean',
  summary: 'The mean of the rows.',
  estimate: sampleMean,
});
