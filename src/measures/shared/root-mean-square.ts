import { inner, zeros, type Vector } from '../../math/index.js';
import type { LossMeasure } from '../../terms/index.js';

/** ρ = √Σ pₜ·max(Lₜ + shift, 0)². With g its slope, and D the pₜ of the rows that count, its Hessian is (D − ggᵀ)/ρ. */
export function rootMeanSquare(probabilities: Vector, shift = 0): LossMeasure {
  const [counted, slope] = [zeros(probabilities.length), zeros(probabilities.length)];
  let inverse = 0;
  return {
    form: { shape: { kind: 'norm', weights: probabilities, shift } },
    weigh(losses, shares) {
      let total = 0;
      for (let t = 0; t < losses.length; t++) {
        counted[t] = losses[t] + shift > 0 ? probabilities[t] : 0;
        total += counted[t] * (losses[t] + shift) ** 2;
      }
      inverse = total > 0 ? 1 / Math.sqrt(total) : 0;
      for (let t = 0; t < losses.length; t++) shares[t] = slope[t] = inverse * counted[t] * (losses[t] + shift);
      return Math.sqrt(total);
    },
    applyHessian(change) {
      const along = inner(slope, change);
      for (let t = 0; t < change.length; t++) change[t] = inverse * (counted[t] * change[t] - along * slope[t]);
    },
  };
}
