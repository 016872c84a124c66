// An insurer as one portfolio, whose columns are lines of business and investments (Cox, Lin, Tian and Zuluaga, 2007).
import { z } from 'zod';
import type { Window } from '../estimate/index.js';
import type { Vector } from '../math/index.js';
import type { Limits } from '../optimize/index.js';
import { parameters } from '../plugin/api.js';

export const capitalRatioSchema = z.number().min(0, 'must be 0 or more, such as 0.5');

export const lineWeightsSchema = parameters.weights.refine(
  (weights) => Object.values(weights).every((weight) => weight >= 0),
  'must each be 0 or more',
);

/** With a budget of two, investments that sum to one leave the same to the lines. */
export const twoBudgets = (investments: readonly number[]): Pick<Limits, 'budget' | 'groups'> => ({
  budget: 2,
  groups: [{ name: 'investments', members: investments, min: 1, max: 1 }],
});

/** Rows of returns, with each column multiplied by its factor. */
export const scaledColumns = (rows: Vector, factors: readonly number[]): Float64Array =>
  rows.map((value, k) => value * factors[k % factors.length]);

/** The same for a window and its estimates. */
export function scaledWindow(window: Window, factors: readonly number[]): Window {
  const { assets, dates, length, probabilities } = window;
  const n = assets.length;
  return {
    assets,
    dates,
    length,
    probabilities,
    returns: scaledColumns(window.returns, factors),
    mean: scaledColumns(window.mean, factors),
    covariance: window.covariance.map((entry, k) => entry * (factors[Math.floor(k / n)] * factors[k % n])),
    column: (asset) =>
      window.column(asset).map((value) => value * factors[typeof asset === 'number' ? asset : assets.indexOf(asset)]),
  };
}
