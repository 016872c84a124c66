import { defineBuiltInEstimator, type WindowSample } from './definition.js';

/** It spares the scatter. As in `pooledMean`, a constant column keeps its exact value. */
export function sampleMean({ returns, length }: WindowSample): Float64Array {
  const n = returns.length / length;
  const mean = new Float64Array(n);
  // Four columns to a pass keep their sums out of memory. Where fewer are left, the last is taken again.
  for (let j = 0; j < n; j += 4) {
    const second = Math.min(1, n - 1 - j);
    const third = Math.min(2, n - 1 - j);
    const fourth = Math.min(3, n - 1 - j);
    const p = returns[j];
    const q = returns[j + second];
    const r = returns[j + third];
    const s = returns[j + fourth];
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let at = n + j; at < returns.length; at += n) {
      a += returns[at] - p;
      b += returns[at + second] - q;
      c += returns[at + third] - r;
      d += returns[at + fourth] - s;
    }
    mean[j] = p + a / length;
    mean[j + second] = q + b / length;
    mean[j + third] = r + c / length;
    mean[j + fourth] = s + d / length;
  }
  return mean;
}

export default defineBuiltInEstimator({
  name: 'sample',
  kind: 'mean',
  summary: 'The average return in the window.',
  estimate: sampleMean,
});
