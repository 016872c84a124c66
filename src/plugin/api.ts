// The public plugin API. The built-in strategies use nothing else.

// Defining a strategy
/** The zod that describes a strategy's `params`. */
export { z } from 'zod';
export { AllocationError } from '../common/errors.js';
export { defineStrategy } from '../engine/strategy.js';
export type { Allocation, Context, Setting, Strategy, Weights } from '../engine/strategy.js';
export type { GroupLimit, Limits } from '../optimize/limits.js';
export type { Window } from '../risk/window.js';
export { checkAssets, statedWeights, weightsByName } from './named-weights.js';
export { parameters } from './parameters.js';

// Problems and their terms
export { atLeast, atMost, between, equalTo, ratio } from '../optimize/problem.js';
export type { Constraint, Optimize, Problem, Solution } from '../optimize/problem.js';
export {
  absoluteWeights,
  distanceFrom,
  distortionRisk,
  drawdownAtRisk,
  linear,
  meanAbsoluteDeviation,
  meanLoss,
  meanReturn,
  quadratic,
  scaled,
  semivariance,
  smoothedCvar,
  stdev,
  sumOf,
  turnoverFrom,
  valueOf,
  variance,
} from '../optimize/terms.js';
export type { Scenarios, Term } from '../optimize/terms.js';

// Distortions
export { cvar, cvarMixture, distortion, lookback, proportionalHazard, spectrum, wang } from '../risk/distortions.js';
export type { Distortion } from '../risk/distortions.js';

// Rules that need no optimiser
export { nearestAllowed } from '../optimize/nearest-allowed.js';
export { byRiskRule, proportionalTo, type Risks } from './heuristic.js';
export { riskBudgetWeights } from '../risk/risk-budgets.js';

// Figures of a window
export { portfolioReturns } from '../risk/portfolio.js';
export { volatilities } from '../risk/volatility.js';

// Distributions and samples
export { chiSquareQuantile, normalQuantile } from '../math/distributions.js';
export { Random } from '../math/random.js';
export { sampleQuantiles } from '../math/statistics.js';
export { ellipticalFactor, type EllipticalRisk } from '../risk/elliptical.js';
export { checkSampling, meanUncertainty, sampleMeans, type Sampling } from '../risk/mean-uncertainty.js';
