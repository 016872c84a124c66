// Terms in the mean and the covariance.
import { TailwalkError } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import { addRow, addRows, inner, isSemidefinite, zeros, type Vector } from '../math/index.js';
import { rootOf } from './root.js';
import { asVector, scaled, termOf, type Curved, type Oracle, type Term } from './term.js';
import { linear } from './weights.js';

/** μᵀx. */
export const meanReturn = ({ mean }: Pick<Window, 'mean'>): Term => linear(mean, 'mean return');

/** −μᵀx. */
export const meanLoss = ({ mean }: Pick<Window, 'mean'>): Term => scaled(-1, linear(mean, 'mean loss'));

/** xᵀQx. */
export const variance = ({ covariance }: Pick<Window, 'covariance'>): Term =>
  termOf('variance', quadraticForm(covariance));

/** σ(x) = √(xᵀQx). */
export const stdev = ({ covariance }: Pick<Window, 'covariance'>): Term =>
  termOf('stdev', rootOf(quadraticForm(covariance)));

/** xᵀMx, for a symmetric positive semidefinite M given row by row. */
export function quadratic(matrix: ArrayLike<number>, name = 'a quadratic term'): Term {
  const entries = asVector(matrix);
  if (!isSemidefinite(entries, sideOf(entries))) {
    throw new TailwalkError('NOT_CONVEX', `The matrix of "${name}" is not symmetric and positive semidefinite.`);
  }
  return termOf(name, quadraticForm(entries));
}

function sideOf(matrix: Vector): number {
  const side = Math.sqrt(matrix.length);
  if (Number.isInteger(side)) return side;
  throw new TailwalkError('BAD_PROBLEM', `A matrix of ${matrix.length} entries is not square. Give n × n, row by row.`);
}

function quadraticForm(matrix: Vector): Curved {
  const assets = sideOf(matrix);
  let trace = 0;
  for (let j = 0; j < assets; j++) trace += matrix[j * assets + j];
  return { kind: 'quadratic', assets, size: trace / assets, isSquare: true, oracle: () => new QuadraticOracle(matrix) };
}

/** xᵀMx is taken as zero below this share of its diagonal part, where only rounding is left of it. */
const ROUNDING = 4e-15;

class QuadraticOracle implements Oracle {
  constructor(private readonly matrix: Vector) {}

  evaluate(x: Vector, slope = zeros(x.length)): number {
    const { matrix } = this;
    let diagonal = 0;
    slope.fill(0);
    addRows(slope, x, matrix);
    const value = inner(slope, x);
    for (let j = 0; j < x.length; j++) {
      slope[j] *= 2;
      if (x[j] !== 0) diagonal += x[j] * x[j] * matrix[j * x.length + j];
    }
    if (value > ROUNDING * diagonal) return value;
    slope.fill(0);
    return 0;
  }

  addCurvature(asset: number, factor: number, column: Float64Array): void {
    addRow(column, 2 * factor, this.matrix, asset * column.length);
  }
}
