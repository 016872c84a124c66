export { ESTIMATORS, estimatorSchema, idleParam, type Estimator } from './estimator.js';
export { ageWeights } from './estimators/ageing.js';
export * from './mean-uncertainty.js';
export { portfolioReturns } from './portfolio.js';
export * from './volatility.js';
export * from './window-of.js';
export * from './window-source.js';
export type { Window } from './window.js';
