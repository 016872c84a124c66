// Terms in the weights alone.
import { TailwalkError } from '../common/index.js';
import { largest, zeros } from '../math/index.js';
import { asVector, termOf, type Oracle, type Term } from './term.js';

/** cᵀx + constant. */
export function linear(coefficients: ArrayLike<number>, name = 'a linear term', constant = 0): Term {
  const c = asVector(coefficients);
  return termOf(name, { kind: 'linear', assets: c.length, size: largest(c), coefficients: c }, constant);
}

/** Σ δᵢ|xᵢ|, for δ ≥ 0. With every δᵢ = 1 it is the gross leverage. */
export function absoluteWeights(deltas: ArrayLike<number>, name = 'absolute weights'): Term {
  const scales = asVector(deltas);
  if (scales.some((delta) => delta < 0)) {
    throw new TailwalkError('NOT_CONVEX', `The term "${name}" has a negative δ. Each must be at least 0.`);
  }
  const assets = scales.length;
  return termOf(name, { kind: 'absolute', assets, size: largest(scales), scales, centre: zeros(assets) });
}

/** ½Σ|xᵢ − heldᵢ|: the one-way turnover. */
export function turnoverFrom(held: ArrayLike<number>): Term {
  const centre = asVector(held);
  const assets = centre.length;
  const size = Number.isFinite(largest(centre)) ? 0.5 : NaN;
  return termOf('turnover', { kind: 'absolute', assets, size, scales: zeros(assets).fill(0.5), centre });
}

/** Σ(xᵢ − targetᵢ)². Minimising it finds the allowed weights nearest to the target. */
export function distanceFrom(target: ArrayLike<number>): Term {
  const centre = asVector(target);
  const oracle: Oracle = {
    evaluate(x, slope) {
      let total = 0;
      for (let j = 0; j < x.length; j++) {
        total += (x[j] - centre[j]) ** 2;
        if (slope) slope[j] = 2 * (x[j] - centre[j]);
      }
      return total;
    },
    addCurvature(asset, factor, column) {
      column[asset] += 2 * factor;
    },
  };
  const size = Math.max(1, largest(centre));
  return termOf('distance', { kind: 'quadratic', assets: centre.length, size, centre, oracle: () => oracle });
}
