export { ESTIMATORS, estimatorSchema, idleParam, type Estimator } from './estimator.js';
export { ageWeights } from './estimators/ageing.js';
export { checkSampling, meanUncertainty, sampleMeans, type Sampling } from './mean-uncertainty.js';
export { portfolioReturns } from './portfolio.js';
export { positiveVolatilities, volatilities } from './volatility.js';
export { windowOf, type WindowData } from './window-of.js';
export { WindowSource, withCash } from './window-source.js';
export type { Window } from './window.js';
