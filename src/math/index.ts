export { cholesky, solveCholesky } from './cholesky.js';
export {
  chiSquareQuantile,
  normalCdf,
  normalPdf,
  normalQuantile,
  studentPdf,
  studentQuantile,
} from './distributions.js';
export { diagonal, multiply, rowsOfZeros } from './matrix.js';
export { momentsOf, NEGLIGIBLE_STDEV, type SampleMoments } from './moments.js';
export { drawMultinormal } from './multinormal.js';
export { covarianceOf, pool, pooledMean, type PooledMoments } from './pooled-moments.js';
export { Random } from './random.js';
export { blocksOf, type BlockStore } from './rolling-moments.js';
export { squareRoot } from './square-root.js';
export { dot, mean, quantileOfSorted, sampleQuantiles, sampleStdev, sum, sumOfSizes } from './statistics.js';
export { tailLosses } from './tail.js';
export {
  addRow,
  addRows,
  addScaled,
  Combination,
  copyOf,
  inner,
  interpolate,
  largest,
  rescale,
  zeros,
  type Vector,
} from './vector.js';
