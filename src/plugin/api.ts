// The public plugin API. The built-in strategies use nothing else.

// Defining a strategy
/** The zod that describes a strategy's `params`. */
export { z } from 'zod';
export { AllocationError } from '../common/index.js';
export { defineStrategy } from '../backtest/index.js';
export type { Allocation, Context, Setting, Strategy, Weights } from '../backtest/index.js';
export type { GroupLimit, Limits } from '../optimize/index.js';
export type { Window } from '../estimate/index.js';
export { checkAssets, statedWeights, weightsByName } from './named-weights.js';
export { parameters } from './parameters.js';

// The user's series, and scores
export type { KnownSeries } from '../data/index.js';
export { weightsFromSeries } from '../estimate/index.js';
export { checkScore, ranked, type Score } from '../select/index.js';

// Defining an estimator
export { defineEstimator } from '../estimate/index.js';
export type { CustomEstimator, EstimateChanges, EstimatorContext } from '../estimate/index.js';

// Defining a risk measure
export { defineMeasure, type CustomMeasure } from '../measures/index.js';

// Problems and their terms
export { atLeast, atMost, between, equalTo, ratio } from '../optimize/index.js';
export type { Constraint, Optimize, Problem, Solution } from '../optimize/index.js';
export {
  absoluteWeights,
  distanceFrom,
  largestWeight,
  linear,
  maxOf,
  meanLogLoss,
  meanLoss,
  meanReturn,
  quadratic,
  scaled,
  stdev,
  sumOf,
  turnoverFrom,
  valueOf,
  variance,
} from '../terms/index.js';
export {
  distortionRisk,
  drawdownAtRisk,
  meanAbsoluteDeviation,
  riskTerm,
  semivariance,
  smoothedCvar,
} from '../measures/index.js';
export type { Scenarios, Term } from '../terms/index.js';

// Distortions
export { cvar, cvarMixture, distortion, lookback, proportionalHazard, spectrum, wang } from '../measures/index.js';
export type { Distortion } from '../measures/index.js';

// Rules
export { nearestAllowed, riskBudgetWeights, riskParityWeights } from '../optimize/index.js';
export { wardClusters, type Clustering } from './clusters.js';
export { byRiskRule, inverseVariancePortfolio, proportionalTo, type Risks } from './heuristic.js';
export { minVarianceWeights } from './min-variance-weights.js';

// Figures of a window
export { portfolioReturns, volatilities } from '../estimate/index.js';
export { nearestSemidefinite } from '../math/index.js';

// Distributions and samples
export { chiSquareQuantile, normalQuantile, Random, sampleQuantiles } from '../math/index.js';
export { ellipticalFactor, type EllipticalRisk } from '../measures/index.js';
export { checkSampling, meanUncertainty, sampleMeans, type Sampling } from '../estimate/index.js';
