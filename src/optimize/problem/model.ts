import { addScaled, inner, zeros, type Vector } from '../../math/index.js';
import {
  absoluteValue,
  demandLength,
  rootOf,
  sizeOf,
  termOf,
  type Absolute,
  type Curved,
  type Oracle,
  type Term,
} from '../../terms/index.js';
import type { Constraint } from './problem.js';

/** A curved piece during one solve, with its value and slope at the point that the model last visited. */
export interface Curve {
  readonly piece: Curved;
  readonly oracle: Oracle;
  readonly slope: Float64Array;
  value: number;
}

/** A term divided by its typical size, with its pieces sorted by kind. */
export interface Expression {
  readonly scale: number;
  readonly constant: number;
  readonly linear: Float64Array;
  readonly absolutes: { readonly factor: number; readonly piece: Absolute }[];
  readonly curves: { readonly factor: number; readonly curve: Curve }[];
}

interface ScaledConstraint {
  readonly name: string;
  readonly expression: Expression;
  readonly min: number;
  readonly max: number;
  /** How far these limits move for each unit of the constraint's own. */
  readonly unit: number;
  /** Its multiplier in the last like problem, or 0. */
  hint: number;
}

/** Stands in for an infinite bound, since the proof of an optimum needs a finite box. */
const FAR = 1e4;

/** Scaled room on a curved limit, so that a limit set at the least possible risk survives rounding. */
const LEEWAY = 1e-10;

const TIGHT = 0.01;

/** A convex problem in the weights, scaled to unit size. The first rule is the budget. */
export class ConvexModel {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly curves: Curve[] = [];
  readonly objective: Expression;
  readonly rules: ScaledConstraint[] = [];

  constructor(objective: Term, constraints: readonly Constraint[], lower: Vector, upper: Vector) {
    this.lower = zeros(lower.length);
    this.upper = zeros(lower.length);
    for (let j = 0; j < lower.length; j++) {
      this.lower[j] = lower[j] === -Infinity ? -FAR : lower[j];
      this.upper[j] = upper[j] === Infinity ? FAR : upper[j];
    }
    this.objective = this.express(objective);
    for (const constraint of constraints) {
      const root = onRootIfTight(constraint);
      this.rules.push(root ? this.scale(root.constraint, root.unit) : this.scale(constraint));
    }
  }

  /** The same problem within narrower bounds, with one more rule that has no curve. It shares this one's curves. */
  within(lower: Float64Array, upper: Float64Array, extra?: Constraint, objective = this.objective): ConvexModel {
    const rules = extra ? [...this.rules, this.scale(extra)] : this.rules;
    const used = () => [objective, ...rules.map(({ expression }) => expression)].flatMap(({ curves }) => curves);
    const curves = objective === this.objective ? this.curves : [...new Set(used().map(({ curve }) => curve))];
    return Object.assign(Object.create(ConvexModel.prototype) as ConvexModel, {
      lower,
      upper,
      curves,
      objective,
      rules,
    });
  }

  get assets(): number {
    return this.lower.length;
  }

  /** The range of the sum of the weights. */
  get budget(): { readonly min: number; readonly max: number } {
    return this.rules[0];
  }

  takeHints(multipliers: Vector): void {
    this.rules.forEach((rule, i) => (rule.hint = multipliers[i]));
  }

  /** Evaluates every curve at x. */
  visit(x: Vector): void {
    for (const curve of this.curves) curve.value = curve.oracle.evaluate(x, curve.slope);
  }

  private scale({ name, term, min, max }: Constraint, unit = 1): ScaledConstraint {
    const expression = this.express(term);
    const leeway = expression.curves.length > 0 ? LEEWAY : 0;
    const { scale } = expression;
    return { name, expression, min: min / scale, max: max / scale + leeway, unit: unit / scale, hint: 0 };
  }

  private express(term: Term): Expression {
    demandLength(term, this.assets);
    const scale = sizeOf(term) || 1;
    const linear = zeros(this.assets);
    const expression: Expression = { scale, constant: term.constant / scale, linear, absolutes: [], curves: [] };
    for (const { factor, piece } of term.parts) {
      if (piece.size === 0) continue;
      if (piece.kind === 'linear') addScaled(linear, factor / scale, piece.coefficients);
      else if (piece.kind === 'absolute') expression.absolutes.push({ factor: factor / scale, piece });
      else expression.curves.push({ factor: factor / scale, curve: this.curveOf(piece) });
    }
    return expression;
  }

  private curveOf(piece: Curved): Curve {
    let curve = this.curves.find((known) => known.piece === piece);
    if (!curve) this.curves.push((curve = { piece, oracle: piece.oracle(), slope: zeros(this.assets), value: NaN }));
    return curve;
  }
}

/** A rule is met to a share of its typical size, which is too loose for a variance limited to far less than that. */
function onRootIfTight(constraint: Constraint): { constraint: Constraint; unit: number } | undefined {
  const { term, max } = constraint;
  if (term.parts.length !== 1) return undefined;
  const [{ factor, piece }] = term.parts;
  const limit = (max - term.constant) / factor;
  if (!('oracle' in piece && piece.isSquare && limit > 0 && limit < TIGHT * piece.size)) return undefined;
  const root = Math.sqrt(limit);
  return {
    constraint: { ...constraint, term: termOf(term.name, rootOf(piece)), max: root },
    unit: 1 / (2 * factor * root),
  };
}

/** The value at x, which must be the point last visited. */
export function valueAt({ constant, linear, absolutes, curves }: Expression, x: Vector): number {
  let total = constant + inner(linear, x);
  for (const { factor, piece } of absolutes) total += factor * absoluteValue(piece, x);
  for (const { factor, curve } of curves) total += factor * curve.value;
  return total;
}

/** The factor of a curve in an expression. */
export function factorOf(expression: Expression, of: Curve): number {
  let total = 0;
  for (const { factor, curve } of expression.curves) if (curve === of) total += factor;
  return total;
}

/** The factor of a curve in the Lagrangian. */
export function weightOf(model: ConvexModel, curve: Curve, objectiveWeight: number, multipliers: Vector): number {
  let total = objectiveWeight * factorOf(model.objective, curve);
  for (let i = 0; i < multipliers.length; i++) {
    if (multipliers[i] > 0) total += multipliers[i] * factorOf(model.rules[i].expression, curve);
  }
  return total;
}
