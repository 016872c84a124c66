import { InputError } from '../common/index.js';
import { windowOf, type Window } from '../estimate/index.js';
import { cholesky, dot, multiply, Random } from '../math/index.js';
import { quadratic } from '../terms/index.js';

/** The mean and covariance of some assets' returns in one period. */
export interface MarketMoments {
  readonly assets: readonly string[];
  readonly mean: ArrayLike<number>;
  /** A list of rows, or the rows one after another. */
  readonly covariance: readonly (readonly number[])[] | Readonly<Float64Array>;
}

/** A seeded sample of normal returns whose mean and covariance are exactly these, so that published figures can stand in for data. */
export function windowWithMoments(moments: MarketMoments, length: number, seed = 1): Window {
  const { assets, mean } = moments;
  const n = assets.length;
  if (!Number.isInteger(length) || length <= n) {
    throw new InputError(
      'BAD_MOMENTS',
      `A window of ${length} returns cannot have the covariance of ${n} assets. Ask for more than ${n}.`,
    );
  }
  const factor = cholesky(checkedCovariance(moments));
  const shocks = uncorrelatedShocks(n, length, new Random(seed));
  const row = (t: number) =>
    multiply(
      factor,
      shocks.map((shock) => shock[t]),
    ).map((value, j) => mean[j] + value);
  return windowOf({ assets, returns: Array.from({ length }, (_, t) => row(t)) });
}

/** The covariance as one flat array. It is refused unless it is n × n, symmetric and positive semi-definite. */
export function checkedCovariance({ assets, mean, covariance }: MarketMoments): Float64Array {
  const n = assets.length;
  const flat = new Float64Array('flat' in covariance ? covariance.flat() : covariance);
  if (mean.length !== n || flat.length !== n * n || ![...Array.from(mean), ...flat].every(Number.isFinite)) {
    throw new InputError(
      'BAD_MOMENTS',
      `${n} assets need ${n} finite means and a ${n} × ${n} covariance, not ${mean.length} and ${flat.length} entries.`,
    );
  }
  try {
    quadratic(flat);
  } catch (cause) {
    throw new InputError(
      'BAD_MOMENTS',
      'The covariance is not symmetric and positive semi-definite. Check it for a misprint.',
      { cause },
    );
  }
  return flat;
}

/** Normal draws, made orthogonal to a constant and to each other (Gram-Schmidt), each with a sample variance of one. */
function uncorrelatedShocks(count: number, length: number, random: Random): Float64Array[] {
  const basis = [new Float64Array(length).fill(1)];
  while (basis.length <= count) {
    let shock = new Float64Array(length).map(() => random.normal());
    for (const earlier of basis) {
      const overlap = dot(shock, earlier) / dot(earlier, earlier);
      shock = shock.map((value, t) => value - overlap * earlier[t]);
    }
    const scale = Math.sqrt((length - 1) / dot(shock, shock));
    basis.push(shock.map((value) => scale * value));
  }
  return basis.slice(1);
}
