export * from './cholesky.js';
export { diagonalPart } from './diagonal-part.js';
export * from './distributions.js';
export * from './eigen.js';
export * from './matrix.js';
export * from './moments.js';
export { drawMultinormal } from './multinormal.js';
export * from './pooled-moments.js';
export * from './products.js';
export { Random } from './random.js';
export { Ranking } from './ranking.js';
export * from './rolling-moments.js';
export { isSemidefinite, squareRoot } from './square-root.js';
export {
  areProbabilities,
  correlation,
  dot,
  mean,
  median,
  quantileOfSorted,
  sampleQuantiles,
  sampleStdev,
  sum,
  sumOfSizes,
} from './statistics.js';
export { tailLosses } from './tail.js';
export * from './vector.js';
export { wardLinkage } from './ward-linkage.js';
