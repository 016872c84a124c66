// Each strategy's excess returns, regressed on the factors that the study names.
import { counted } from '../common/index.js';
import { dot, momentsOf } from '../math/index.js';
import { centredOf, defined } from './arithmetic.js';
import type { FactorRegression } from './evaluation.js';
import { LeastSquares } from './least-squares.js';
import { neweyWestVariance } from './long-run-variance.js';
import type { FactorReturns } from './run.js';
import { listOf } from './wording.js';

/** A factor of which the others leave less than this share of the variance unexplained is a mix of them. */
const COLLINEAR = 1e-10;
/** Below this share, a factor's beta has over ten times the standard error that it would have alone. */
const NEARLY_COLLINEAR = 0.01;

export interface FactorModel {
  readonly names: readonly string[];
  readonly columns: readonly Float64Array[];
  readonly regression: LeastSquares;
}

export function factorModelOf(factors: FactorReturns): FactorModel {
  const columns = Object.values(factors).map((returns) => Float64Array.from(returns));
  return { names: Object.keys(factors), columns, regression: new LeastSquares(columns[0].length, columns) };
}

function unexplainedShare(series: Float64Array, residuals: Float64Array): number {
  const centred = centredOf(series);
  return dot(residuals, residuals) / dot(centred, centred);
}

/** What is wrong with the factors, as a clause, and whether it rules a regression out. `column` is the one to do without. */
export function flawOfFactors(factors: FactorReturns): { problem: string; isFatal: boolean; column?: string } | null {
  const names = Object.keys(factors);
  const periods = factors[names[0]].length;
  if (periods < names.length + 2) {
    const needed = `a regression on ${counted(names.length, 'factor')} needs ${names.length + 2} or more`;
    return {
      problem: `there ${periods === 1 ? 'is' : 'are'} ${counted(periods, 'period')}, and ${needed}`,
      isFatal: true,
    };
  }
  const regression = new LeastSquares(periods);
  let doubt = null;
  for (const [j, column] of names.entries()) {
    const returns = Float64Array.from(factors[column]);
    if (momentsOf(returns).stdev === 0) return { problem: `${column} is constant`, isFatal: true, column };
    const share = unexplainedShare(returns, regression.fit(returns).residuals);
    const mix = `a ${j > 1 ? 'mix' : 'multiple'} of ${listOf(names.slice(0, j))}`;
    if (share < COLLINEAR) return { problem: `${column} is ${mix}`, isFatal: true, column };
    if (share < NEARLY_COLLINEAR) doubt ??= { problem: `${column} is nearly ${mix}`, isFatal: false, column };
    regression.add(returns);
  }
  return doubt;
}

export function regressOnFactors(
  excess: Float64Array,
  { names, regression }: FactorModel,
  periodsPerYear: number,
): FactorRegression {
  const { mean, stdev } = momentsOf(excess);
  // Returns that vary only by rounding, such as those of cash, have nothing to explain.
  const series = stdev === 0 ? excess.map(() => mean) : excess;
  const { coefficients, residuals } = regression.fit(series);
  const [intercept, ...slopes] = coefficients;
  const errors = residuals.map((residual, t) => residual * regression.interceptWeights[t]);
  return {
    alpha: intercept * periodsPerYear,
    tStatistic: defined(intercept / Math.sqrt(neweyWestVariance(errors))),
    betas: Object.fromEntries(names.map((name, j) => [name, stdev === 0 ? 0 : slopes[j]])),
    rSquared: stdev === 0 ? null : Math.max(0, 1 - unexplainedShare(series, residuals)),
  };
}
