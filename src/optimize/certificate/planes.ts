// A plane below a measure, from a solver's multipliers. They are first forced into the measure's dual set, so the plane
// holds whatever they are.
import { copyOf, interpolate, rescale, sum, sumOfSizes, zeros, type Vector } from '../../math/index.js';
import { throughMean, type LossShape, type Structure } from '../../terms/index.js';

/** A plane that lies nowhere above its curve. */
export interface Plane {
  readonly slope: Vector;
  readonly intercept: number;
}

/** A measure's slope at an optimum, as a solver claims it. */
export interface Shares {
  /** By each value that the measure's shape takes. */
  readonly byValue: Vector;
  /** By each loss, where the values are drawdowns. */
  readonly byLoss?: Vector;
}

/** As a share of a spectrum's size, a partial sum that is too large by no more than this is rounding. */
const ROUNDING = 1e-13;

export function planeOf({ matrix, form }: Structure, { byValue, byLoss }: Shares): Plane {
  const { shape, centredBy, ofDrawdowns } = form;
  const shares = withinDualSet(shape, copyOf(byValue));
  const intercept = 'shift' in shape ? shape.shift * sum(shares) : 0;
  if (centredBy) throughMean(shares, centredBy);
  // yₜ ≥ 0 and yₜ ≥ yₜ₋₁ + Lₜ, so a loss may take any part of the shares of its own drawdown and the next loss.
  for (let t = shares.length - 1, later = 0; ofDrawdowns && t >= 0; t--)
    shares[t] = later = Math.max(0, Math.min(byLoss?.[t] ?? 0, later + shares[t]));
  const slope = zeros(matrix.assets);
  matrix.slopeOf(shares, slope);
  return { slope, intercept };
}

function withinDualSet(shape: LossShape, shares: Float64Array): Float64Array {
  const { kind, weights } = shape;
  if (kind === 'sum') return copyOf(weights);
  if (kind === 'spectrum') return majorisedBy(weights, shares);
  const isCapped = kind === 'excess' || kind === 'tail';
  for (let t = 0; t < shares.length; t++)
    shares[t] = Math.min(isCapped || weights[t] === 0 ? weights[t] : Infinity, Math.max(0, shares[t]));
  const total = sum(shares);
  const over = (term: (share: number, weight: number) => number) =>
    shares.reduce((sofar, share, t) => (share > 0 ? sofar + term(share, weights[t]) : sofar), 0);
  if (kind === 'norm') rescale(shares, 1 / Math.max(1, Math.sqrt(over((q, p) => (q * q) / p))));
  if (kind === 'tail' && total < 1)
    return interpolate(shares, weights, Math.min(1, (1 - total) / (sum(weights) - total)));
  if (kind === 'tail' || kind === 'entropic') rescale(shares, 1 / total);
  if (kind !== 'entropic') return shares;
  // Relative entropy is convex, and zero at the weights.
  return interpolate(
    weights,
    shares,
    shape.entropy /
      Math.max(
        shape.entropy,
        over((q, p) => q * Math.log(q / p)),
      ),
  );
}

/** Sorted, the shares' partial sums must never exceed the spectrum's, and the totals must agree. Equal shares do both. */
function majorisedBy(spectrum: Vector, shares: Float64Array): Float64Array {
  const { length } = shares;
  const [total, noise] = [sum(spectrum), ROUNDING * sumOfSizes(spectrum)];
  const lack = total - sum(shares);
  if (!(Math.abs(lack) <= noise)) for (let t = 0; t < length; t++) shares[t] += lack / length;
  const rising = copyOf(shares).sort();
  let towardsEqual = 0;
  for (let k = 1, taken = 0, allowed = 0; k < length; k++) {
    taken += rising[length - k];
    allowed += spectrum[k - 1];
    if (taken > allowed + noise)
      towardsEqual = Math.max(towardsEqual, (taken - allowed) / (taken - (k * total) / length));
  }
  if (towardsEqual > 0) for (let t = 0; t < length; t++) shares[t] += towardsEqual * (total / length - shares[t]);
  return shares;
}
