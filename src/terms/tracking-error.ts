import { TailwalkError } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import { addRow, inner, mean, zeros, type Vector } from '../math/index.js';
import { rootOf } from './root.js';
import { scenarioTerm, type LossMeasure } from './scenarios.js';
import { asVector, scaled, termOf, type Curved, type Oracle, type Term } from './term.js';

/** As a share of a typical return, a tracking error below this is rounding. */
const ROUNDING = 1e-11;

/**
 * √P times the sample standard deviation of the portfolio's return less the benchmark's, which is 1/n if left out. The
 * window must have the returns as they were, and their sample covariance.
 */
export function trackingError(window: Window, periodsPerYear: number, benchmark?: ArrayLike<number>): Term {
  const { length, returns } = window;
  const n = window.assets.length;
  if (benchmark && benchmark.length !== length)
    throw new TailwalkError(
      'BAD_PROBLEM',
      `The benchmark has ${benchmark.length} returns, but the window has ${length}.`,
    );
  const target = benchmark
    ? asVector(benchmark)
    : zeros(length).map((_, t) => mean(returns.subarray(t * n, (t + 1) * n)));
  const floor = (ROUNDING ** 2 * inner(returns, returns)) / returns.length;
  const [{ piece }] = scenarioTerm('tracking error', 'square', { length, returns }, () => spread(target, floor)).parts;
  const byRows = piece as Curved;
  // The rows give the value without cancellation, even near 0. The Hessian is 2Q, which other strategies share.
  function oracle(): Oracle {
    const rows = byRows.oracle();
    return {
      evaluate: (x, slope) => rows.evaluate(x, slope),
      addCurvature: (asset, factor, column) => addRow(column, 2 * factor, window.covariance, asset * n),
    };
  }
  const centre = benchmark ? undefined : zeros(n).fill(1 / n);
  const root = rootOf({ ...byRows, kind: 'quadratic', centre, oracle });
  return scaled(Math.sqrt(periodsPerYear), termOf('tracking error', root));
}

/** The sample variance of the losses plus the benchmark's returns. */
const spread = (benchmark: Vector, floor: number): LossMeasure => ({
  weigh(losses, shares) {
    const T = losses.length;
    let [total, squares] = [0, 0];
    for (let t = 0; t < T; t++) total += shares[t] = losses[t] + benchmark[t];
    for (let t = 0; t < T; t++) squares += (shares[t] -= total / T) ** 2;
    const factor = squares > floor * T ? 1 / (T - 1) : 0;
    for (let t = 0; t < T; t++) shares[t] *= 2 * factor;
    return squares * factor;
  },
});
