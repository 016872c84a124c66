// Risk parity. The long-only weights whose shares of the variance, xᵢ(Qx)ᵢ / xᵀQx, are the bᵢ are in proportion to the
// y that minimises ½yᵀQy − Σ bᵢ ln yᵢ.
import { AllocationError } from '../../common/index.js';
import { cholesky, diagonal, dot, multiply, solveCholesky, sum, type Vector } from '../../math/index.js';

const TOLERANCE = 1e-10;
/** Beside a near hedge, rounding in Qy alone is larger than the tolerance. */
const ROUNDING = 1e-7;
const MOST_SWEEPS = 200;
const MOST_STEPS = 200;

/** The weights that give each asset its share of the variance. The shares sum to one, and every asset must vary. */
export function riskBudgetWeights(covariance: Vector, shares: Vector): Float64Array {
  const y = diagonal(covariance).map((variance, i) => shares[i] / Math.sqrt(variance));
  // A sweep costs n² and most windows need few. Newton's step costs n³, but copes with assets that hedge each other.
  if (bySweeps(covariance, shares, y) || byNewton(covariance, shares, y)) {
    const total = sum(y);
    return y.map((value) => value / total);
  }
  throw new AllocationError(
    'NO_RISK_PARITY',
    'No weights meet the risk budgets: some long-only portfolio has next to no variance in this window. ' +
      'Use a longer window, or estimator.covariance: ledoit-wolf.',
  );
}

function largestMiss(shares: Vector, y: Vector, marginals: Vector): number {
  const variance = dot(y, marginals);
  if (!(variance > 0)) return Infinity;
  return shares.reduce((most, share, i) => Math.max(most, Math.abs((y[i] * marginals[i]) / variance - share)), 0);
}

/** One coordinate at a time (Griveau-Billion, Richard and Roncalli, 2013). */
function bySweeps(covariance: Vector, shares: Vector, y: Float64Array): boolean {
  const n = y.length;
  const marginals = multiply(covariance, y);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    if (largestMiss(shares, y, marginals) <= TOLERANCE) return true;
    const variance = dot(y, marginals);
    if (!(variance > 0)) break;
    shares.forEach((share, i) => {
      if (share === 0) return;
      const own = covariance[i * n + i];
      const others = marginals[i] - own * y[i];
      // The positive root of Qᵢᵢy² + others·y = bᵢ·variance. Keeping the variance as it is spares the sweeps that
      // would only find the scale of y.
      const root = (Math.sqrt(others ** 2 + 4 * own * share * variance) - others) / (2 * own);
      const step = root - y[i];
      y[i] = root;
      for (let j = 0; j < n; j++) marginals[j] += step * covariance[i * n + j];
    });
  }
  return false;
}

/** Damped Newton steps (Spinu, 2013), as shares of each yᵢ, so that an asset with no budget stays at 0. */
function byNewton(covariance: Vector, shares: Vector, y: Float64Array): boolean {
  const n = y.length;
  const objective = (x: Vector) =>
    dot(x, multiply(covariance, x)) / 2 - sum(shares.map((share, i) => share && share * Math.log(x[i])));
  const volatility = Math.sqrt(dot(y, multiply(covariance, y)));
  y.set(y.map((value) => value / volatility));
  let miss = Infinity;
  for (let step = 0; step < MOST_STEPS && y.every(Number.isFinite); step++) {
    const marginals = multiply(covariance, y);
    const before = miss;
    miss = largestMiss(shares, y, marginals);
    if (miss <= TOLERANCE || (miss <= ROUNDING && miss > before / 2)) return true;
    const downhill = shares.map((share, i) => share - y[i] * marginals[i]);
    const hessian = covariance.map((entry, k) => y[Math.floor(k / n)] * entry * y[k % n]);
    shares.forEach((share, i) => (hessian[i * n + i] += share));
    const change = solveCholesky(cholesky(hessian), downhill);
    const moved = (length: number) => y.map((value, i) => value * (1 + length * change[i]));
    // A step that changes no yᵢ by much is safe, and its gain may be lost in the objective's rounding.
    const largest = Math.max(...change.map(Math.abs));
    let length = 1;
    while (length * largest > 0.1 && !(objective(moved(length)) < objective(y))) length /= 2;
    y.set(moved(length));
  }
  return false;
}
