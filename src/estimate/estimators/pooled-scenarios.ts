import { AllocationError } from '../../common/index.js';
import { addScaled, cholesky, dot, largest, multiply, solveCholesky, sum, type Vector } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';

const MOST_STEPS = 200;
/** How far a mean may miss, as a share of the largest distance of a row from it. */
const TOLERANCE = 1e-12;
/** Closer than this to the least value of the dual, rounding hides any gain, and whole steps are safe. */
const NEAR = 1e-8;

/** Entropy pooling (Meucci, 2008). */
export default defineBuiltInEstimator({
  name: 'pooled',
  kind: 'scenarios',
  summary:
    'The historical returns, with their probabilities changed just enough to agree with the views (entropy pooling).',
  estimate({ length, returns, probabilities, mean, views }) {
    const misses = views().map(({ portfolio }) => {
      const wanted = dot(portfolio, mean());
      const miss = multiply(returns, portfolio).map((earned) => earned - wanted);
      const size = largest(miss) || 1;
      return miss.map((value) => value / size);
    });
    if (misses.length === 0) return { returns, probabilities };
    const pooled = nearestWithZeroMeans(probabilities ?? new Float64Array(length).fill(1 / length), misses);
    if (pooled) return { returns, probabilities: pooled };
    const cure = 'Use milder views, a lower confidence, or scenarios: recentred.';
    throw new AllocationError(
      'IMPOSSIBLE_VIEWS',
      `No probabilities of the window's rows give the views their means. ${cure}`,
    );
  },
});

/**
 * The p of least Σp·ln(p/p⁰) under which each of `misses` has mean 0, if there is one. It is in proportion to p⁰·exp(λᵀg),
 * for the λ that minimises ln Σp⁰·exp(λᵀg), which Newton's method finds.
 */
function nearestWithZeroMeans(prior: Vector, misses: readonly Vector[]): Vector | undefined {
  const tilted = (exponents: Vector) => {
    const highest = exponents.reduce((most, value) => Math.max(most, value));
    const weights = exponents.map((value, t) => prior[t] * Math.exp(value - highest));
    const total = sum(weights);
    return { exponents, dual: highest + Math.log(total), p: weights.map((weight) => weight / total) };
  };
  let now = tilted(new Float64Array(prior.length));
  for (let step = 0; step < MOST_STEPS; step++) {
    const { exponents, dual, p } = now;
    const means = Float64Array.from(misses, (miss) => dot(p, miss));
    if (largest(means) <= TOLERANCE) return p;
    const spread = misses.map((miss, k) => miss.map((value, t) => (value - means[k]) * Math.sqrt(p[t])));
    const direction = solveCholesky(cholesky(spread.flatMap((a) => spread.map((b) => dot(a, b)))), means);
    const gain = dot(direction, means);
    for (let size = 1; ; size /= 2) {
      if (size < 1e-12) return undefined;
      const moved = exponents.slice();
      misses.forEach((miss, k) => addScaled(moved, -size * direction[k], miss));
      now = tilted(moved);
      if (gain < NEAR || now.dual <= dual - (size * gain) / 4) break;
    }
  }
  return undefined;
}
