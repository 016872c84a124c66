export {
  actsOnMeanAlone,
  chosenEstimator,
  ESTIMATORS,
  estimatorSchema,
  FORECAST_KINDS,
  forecastsOf,
  idleParam,
  type Estimator,
} from './estimator.js';
export { ageWeights } from './estimators/ageing.js';
export type { DecisionFacts, SeriesUse } from './estimators/definition.js';
export { isFactor } from './estimators/factor-model.js';
export { privateCopy, watchingMean, withCash } from './lazy-window.js';
export * from './mean-uncertainty.js';
export { portfolioReturns } from './portfolio.js';
export { weightsFromSeries } from './estimators/proportions.js';
export { defineEstimator, isEstimator } from './user-estimator.js';
export type { CustomEstimator, EstimateChanges, EstimatorContext } from './user-estimator.js';
export * from './volatility.js';
export * from './window-of.js';
export * from './window-source.js';
export type { Window } from './window.js';
export { estimatorInWords } from './words.js';
