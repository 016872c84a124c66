import { TailwalkError } from '../common/index.js';
import { addScaled, inner, type Vector } from '../math/index.js';
import type { Structure } from './loss-form.js';

/** A convex function of the weights. The same term serves as an objective, in a constraint and as a metric. */
export interface Term {
  readonly name: string;
  readonly constant: number;
  readonly parts: readonly { readonly factor: number; readonly piece: Piece }[];
}

type Piece = Linear | Absolute | Curved;

interface Sized {
  /** The number of weights that it takes. */
  readonly assets: number;
  /** Its typical magnitude, by which problems are scaled. */
  readonly size: number;
}

/** cᵀx. */
export interface Linear extends Sized {
  readonly kind: 'linear';
  readonly coefficients: Vector;
}

/** Σ scalesᵢ · |xᵢ − centreᵢ|. */
export interface Absolute extends Sized {
  readonly kind: 'absolute';
  readonly scales: Vector;
  readonly centre: Vector;
}

/** Any other convex function, known through its tangent planes. */
export interface Curved extends Sized {
  readonly kind: 'quadratic' | 'smooth' | 'polyhedral';
  /** Where it is least, if that is known: a good place to start. */
  readonly centre?: Vector;
  /** Whether its square root is convex too, as that of the variance is. */
  readonly isSquare?: boolean;
  /** The quadratic whose square root it is, if it is one. */
  readonly square?: Curved;
  /** Each solve makes its own oracle, so what an oracle remembers never passes from one solve to another. */
  oracle(): Oracle;
}

export interface Oracle {
  /** The value at x. A subgradient there is written to `slope`, if that is given. */
  evaluate(x: Vector, slope?: Float64Array): number;
  /** Adds `factor` times one column of the Hessian, at the x last evaluated with a slope. Polyhedral pieces have none. */
  addCurvature?(asset: number, factor: number, column: Float64Array): void;
  /**
   * For a smooth piece that has kinks too: a convex function with those kinks, which touches the piece at the x last
   * evaluated and lies nowhere above it.
   */
  kinks?(): Oracle | undefined;
  /** What a measure of the losses is made of, where that is known. */
  readonly structure?: Structure | undefined;
}

export function termOf(name: string, piece: Piece, constant = 0): Term {
  if (!Number.isFinite(piece.size + constant)) {
    throw new TailwalkError('BAD_PROBLEM', `The term "${name}" holds a value that is not a finite number.`);
  }
  return { name, constant, parts: [{ factor: 1, piece }] };
}

export const isLinear = (term: Term): boolean => term.parts.every(({ piece }) => piece.kind === 'linear');

/** Its typical magnitude. */
export const sizeOf = ({ parts }: Term): number =>
  parts.reduce((size, { factor, piece }) => Math.max(size, Math.abs(factor) * piece.size), 0);

/** factor · term. Only a linear term may be scaled by a negative factor. */
export function scaled(factor: number, term: Term): Term {
  if (!Number.isFinite(factor))
    throw new TailwalkError('BAD_PROBLEM', `scaled(factor, term) needs a finite number first, not ${factor}.`);
  if (factor < 0 && !isLinear(term)) {
    throw new TailwalkError('NOT_CONVEX', `${term.name} is not linear, so its factor cannot be negative (${factor}).`);
  }
  const parts = factor === 0 ? [] : term.parts.map((part) => ({ factor: factor * part.factor, piece: part.piece }));
  return { name: term.name, constant: factor * term.constant, parts };
}

/** Several terms as one. */
export const sumOf = (...terms: readonly Term[]): Term => ({
  name: terms.map(({ name }) => name).join(' + '),
  constant: terms.reduce((total, { constant }) => total + constant, 0),
  parts: ([] as Term['parts']).concat(...terms.map(({ parts }) => parts)),
});

export function demandLength(term: Term, assets: number): void {
  for (const { piece } of term.parts) {
    if (piece.assets === assets) continue;
    throw new TailwalkError('BAD_PROBLEM', `The term "${term.name}" is for ${piece.assets} assets, not ${assets}.`);
  }
}

export function absoluteValue({ scales, centre }: Absolute, x: Vector): number {
  let total = 0;
  for (let j = 0; j < x.length; j++) total += scales[j] * Math.abs(x[j] - centre[j]);
  return total;
}

export const asVector = (values: ArrayLike<number>): Vector =>
  values instanceof Float64Array ? values : Float64Array.from(values);

/** The value of a term at given weights. */
export function valueOf(term: Term, weights: ArrayLike<number>): number {
  demandLength(term, weights.length);
  const x = asVector(weights);
  let total = term.constant;
  for (const { factor, piece } of term.parts) {
    if (piece.kind === 'linear') total += factor * inner(piece.coefficients, x);
    else total += factor * (piece.kind === 'absolute' ? absoluteValue(piece, x) : piece.oracle().evaluate(x));
  }
  return total;
}

/** The gradient of a term at x or, at a kink, one of its subgradients. */
export function slopeOf(term: Term, x: Vector): Float64Array {
  demandLength(term, x.length);
  const [total, slope] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (const { factor, piece } of term.parts) {
    if (piece.kind === 'linear') slope.set(piece.coefficients);
    else if (piece.kind === 'absolute')
      x.forEach((weight, j) => (slope[j] = piece.scales[j] * Math.sign(weight - piece.centre[j])));
    else piece.oracle().evaluate(x, slope);
    addScaled(total, factor, slope);
  }
  return total;
}
