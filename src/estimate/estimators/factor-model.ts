import { AllocationError, counted } from '../../common/index.js';
import { nameKey } from '../../data/index.js';
import { addOuterProduct, addScaled, dot, mean } from '../../math/index.js';
import { seriesName } from '../../select/index.js';
import { defineBuiltInEstimator } from './definition.js';

/** Kenneth French's files hold the risk-free rate beside the factors. */
export const isFactor = (column: string) => nameKey(column) !== 'rf';

/** A factor that leaves less than this share of its variance unexplained is a mix of the ones before it. */
const DEPENDENT = 1e-20;

const tooFewRows = (factors: number) => `a model of ${counted(factors, 'factor')} takes ${factors + 2} or more`;

/** BFBᵀ + D. With the factors made orthonormal, BFBᵀ is the sum over them of llᵀ/(T − 1), where l has each asset's loading. */
export default defineBuiltInEstimator({
  name: 'factors',
  kind: 'covariance',
  summary: 'A factor model, fitted by least squares to a series of factor returns, with independent residuals.',
  options: { factors: seriesName.describe('The name of the series of factor returns. A column called RF is ignored.') },
  inWords: ({ factors }) => `A factor model on the returns in the series ${factors}.`,
  reads: ({ factors }) => ({ name: factors, isByAsset: false }),
  refusal({ factors: name }, series, length) {
    const count = series[name].columns.filter(isFactor).length;
    if (series[name].kind === 'values')
      return `needs returns, so set the kind of the series ${name} to returns or prices.`;
    if (count === 0) return `needs a factor, and the series ${name} has only RF.`;
    return length < count + 2 ? `has a window of ${length} periods, but ${tooFewRows(count)}.` : undefined;
  },
  estimate({ assets: { length: n }, length, returns, facts }, { factors: name }) {
    const factors = [...facts().seriesReturns(name)].flatMap(([column, values]) => (isFactor(column) ? [values] : []));
    const rows = [...Array(length).keys()].filter((t) => factors.every((values) => !Number.isNaN(values[t])));
    if (rows.length < factors.length + 2) {
      const problem = `The series ${name} is known for ${rows.length} of the window's periods`;
      throw new AllocationError('NO_SERIES_VALUES', `${problem}, but ${tooFewRows(factors.length)}.`);
    }
    const basis = orthonormal(factors.map((values) => centred(rows.map((t) => values[t]))));
    const residuals = Array.from({ length: n }, (_, j) => centred(rows.map((t) => returns[t * n + j])));
    const scatter = new Float64Array(n * n);
    for (const factor of basis) {
      const loadings = Float64Array.from(residuals, (residual) => takeOut(factor, residual));
      addOuterProduct(scatter, 1, loadings);
    }
    residuals.forEach((residual, j) => (scatter[j * n + j] += dot(residual, residual)));
    return scatter.map((entry) => entry / (rows.length - 1));
  },
});

function centred(values: readonly number[]): Float64Array {
  const offsets = Float64Array.from(values, (value) => value - values[0]);
  const centre = mean(offsets);
  return offsets.map((offset) => offset - centre);
}

/** Removes from `vector` its part along `unit`, and gives the size of that part. */
function takeOut(unit: Float64Array, vector: Float64Array): number {
  const size = dot(unit, vector);
  addScaled(vector, -size, unit);
  return size;
}

/** Gram-Schmidt. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const whole = dot(vector, vector);
    for (const unit of basis) takeOut(unit, vector);
    const rest = dot(vector, vector);
    if (rest > DEPENDENT * whole) basis.push(vector.map((entry) => entry / Math.sqrt(rest)));
  }
  return basis;
}
