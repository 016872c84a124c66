import type { Vector } from '../../../math/index.js';
import type { Pairs } from './pairs.js';

/**
 * A measure as a program in variables of its own, which it eliminates from each Newton step. What is left is how
 * its shares (the multipliers of its inputs) and its value respond to its inputs, and to its factor in the Lagrangian.
 */
export interface LossBlock {
  readonly pairs: readonly Pairs[];
  readonly shares: Vector;
  readonly sharesStep: Vector;
  /** Starts with every product at μ. */
  begin(factor: number, mu: number): void;
  /** Takes note of the point, sets `shares`, and returns the value. */
  prepare(inputs: Vector, factor: number): number;
  /** Turns a change of the inputs into the change of the shares, in place: a positive semidefinite map. */
  stiffen(change: Float64Array): void;
  /** Finds the steps of the pairs and the shares for these changes, and returns that of the value. */
  step(inputs: Vector, factor: number): number;
  /** Moves whatever is in no pair. */
  advance(length: number): void;
}

/** A free variable that lowers each value by its `pattern`, as CVaR's threshold lowers all by one. */
export interface Level {
  readonly pattern: Vector;
  /** Its own stiffness, from a bound. */
  readonly stiffness: number;
}

/** A block that can measure drawdowns: each value has a stiffness of its own, and only a few levels couple them. */
export interface ShapeBlock extends LossBlock {
  readonly stiffness: Vector;
  readonly levels: readonly Level[];
  /** The second-order error of the whole step, where the shape is curved. */
  error?(): number;
}
