// What a piecewise linear or conic measure is made of, for the solvers that need no cuts.
import type { Vector } from '../math/index.js';
import type { LossMatrix } from './loss-matrix.js';

/** A function of one value yₜ for each row. */
export type LossShape =
  /** Σ weightsₖ · y₍ₖ₎, with the values sorted largest first. The weights never rise. */
  | { readonly kind: 'spectrum'; readonly weights: Vector }
  /** The largest Σ qₜyₜ with Σqₜ = 1 and 0 ≤ qₜ ≤ weightsₜ: CVaR under any probabilities. */
  | { readonly kind: 'tail'; readonly weights: Vector }
  /** Σ weightsₜ · max(0, yₜ + shift). */
  | { readonly kind: 'excess'; readonly weights: Vector; readonly shift: number }
  /** Σ weightsₜ · yₜ. */
  | { readonly kind: 'sum'; readonly weights: Vector }
  /** √Σ weightsₜ · max(0, yₜ + shift)². */
  | { readonly kind: 'norm'; readonly weights: Vector; readonly shift: number }
  /** The largest Σ qₜyₜ over the probabilities q within this relative entropy of the weights: EVaR. */
  | { readonly kind: 'entropic'; readonly weights: Vector; readonly entropy: number };

/** A shape, and the values that it takes. Unless one of the other keys is given, those are the losses. */
export interface LossForm {
  readonly shape: LossShape;
  /** The values are the losses less their mean under these probabilities. */
  readonly centredBy?: Vector;
  /** The values are the drawdowns, yₜ = max(0, yₜ₋₁ + Lₜ). */
  readonly ofDrawdowns?: boolean;
}

/** A form on the losses of some scenarios. */
export interface Structure {
  readonly matrix: LossMatrix;
  readonly form: LossForm;
}
