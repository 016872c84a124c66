// The analyses of one window, with `highs` as their fallback solver.
import * as analysis from '../../analysis/api.js';
import { highs } from './highs-thread.js';

export * from '../../analysis/api.js';

export const optimizeWindow: typeof analysis.optimizeWindow = (input, problem, fallback = highs) =>
  analysis.optimizeWindow(input, problem, fallback);

export const frontier: typeof analysis.frontier = (input, options, fallback = highs) =>
  analysis.frontier(input, options, fallback);

export const estimationRisk: typeof analysis.estimationRisk = (truth, options, fallback = highs) =>
  analysis.estimationRisk(truth, options, fallback);

export const assetLiabilityPortfolio: typeof analysis.assetLiabilityPortfolio = (input, fallback = highs) =>
  analysis.assetLiabilityPortfolio(input, fallback);
