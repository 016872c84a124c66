// Terms in the weights alone.
import { TailwalkError } from '../common/index.js';
import { largest, zeros, type Vector } from '../math/index.js';
import { asVector, termOf, type Oracle, type Term } from './term.js';

/** cᵀx + constant. */
export function linear(coefficients: ArrayLike<number>, name = 'a linear term', constant = 0): Term {
  const c = asVector(coefficients);
  return termOf(name, { kind: 'linear', assets: c.length, size: largest(c), coefficients: c }, constant);
}

/** Σ δᵢ|xᵢ − centreᵢ|, for δ ≥ 0. */
export function absoluteChanges(name: string, scales: Vector, centre: Vector): Term {
  if (scales.some((delta) => delta < 0)) {
    throw new TailwalkError('NOT_CONVEX', `The term "${name}" has a negative δ. Each must be at least 0.`);
  }
  const size = Number.isFinite(largest(centre)) ? largest(scales) : NaN;
  return termOf(name, { kind: 'absolute', assets: scales.length, size, scales, centre });
}

/** Σ δᵢ|xᵢ|, for δ ≥ 0. With every δᵢ = 1 it is the gross leverage. */
export const absoluteWeights = (deltas: ArrayLike<number>, name = 'absolute weights'): Term =>
  absoluteChanges(name, asVector(deltas), zeros(deltas.length));

/** ½Σ|xᵢ − heldᵢ|: the one-way turnover. */
export const turnoverFrom = (held: ArrayLike<number>): Term =>
  absoluteChanges('turnover', zeros(held.length).fill(0.5), asVector(held));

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
