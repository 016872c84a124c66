// The check of an answer. It works on the model and never on a solver's own matrices, and it takes nothing on trust:
// any multipliers give a valid bound, and wrong ones merely a weak one.
import { addScaled, inner, sumOfSizes, zeros, type Vector } from '../../math/index.js';
import type { Absolute } from '../../terms/index.js';
import { valueAt, type ConvexModel, type Curve, type Expression } from '../problem/model.js';
import type { Plane } from './planes.js';

export interface Proof {
  /** One for each rule: positive on its max, negative on its min. */
  readonly multipliers: Vector;
  /** A curve with no plane here takes its tangent at the point last visited. */
  readonly planes: ReadonlyMap<Curve, Plane>;
}

export interface OptimalityCheck {
  /** The scaled objective, and a value that the optimum cannot be below. */
  readonly objective: number;
  readonly bound: number;
  /** The most by which a scaled rule is broken. */
  readonly breach: number;
}

export const MOST_GAP = 1e-7;
const MOST_BREACH = 1e-9;
/** An objective near zero is compared with this share of its typical size instead. */
const SMALLEST_OBJECTIVE = 1e-3;
/** A conflict must be wider than rounding, for multipliers that sum to one. */
const CLEAR_CONFLICT = 1e-13;
const AT_KINK = 1e-12;

export const gapOf = ({ objective, bound }: Omit<OptimalityCheck, 'breach'>): number =>
  Math.max(0, objective - bound) / Math.max(Math.abs(objective), SMALLEST_OBJECTIVE);

/** Whether a solution's gap is that of a proved optimum. A ratio's is the sum of two. */
export const isProved = (gap: number): boolean => gap <= 2 * MOST_GAP;

export const gapInPercent = (gap: number): string => `${Number((100 * gap).toPrecision(2))}%`;

/** Whether an answer is within a share of the tolerances. */
export const passes = (check: OptimalityCheck, share = 1): boolean =>
  gapOf(check) <= share * MOST_GAP && check.breach <= share * MOST_BREACH;

/** Judges weights, which the model must have visited last. */
export function judge(model: ConvexModel, x: Vector, proof: Proof): OptimalityCheck {
  let breach = 0;
  for (let j = 0; j < x.length; j++) breach = Math.max(breach, model.lower[j] - x[j], x[j] - model.upper[j]);
  for (const { expression, min, max } of model.rules) {
    const value = valueAt(expression, x);
    breach = Math.max(breach, min - value, value - max);
  }
  return { objective: valueAt(model.objective, x), bound: new Lagrangian(model, x, proof, 1).least(), breach };
}

/** For each weight of 0, how fast the objective would fall if it were bought or sold within `bounds`, by an answer's multipliers. */
export function gainsFromEntering(
  model: ConvexModel,
  x: Vector,
  proof: Proof,
  bounds: Pick<ConvexModel, 'lower' | 'upper'>,
): Float64Array {
  model.visit(x);
  const lagrangian = new Lagrangian(model, x, proof, 1);
  const gain = (j: number, step: number) => (lagrangian.at(j, 0) - lagrangian.at(j, step)) / Math.abs(step);
  return x.map((weight, j) =>
    weight === 0 ? Math.max(bounds.upper[j] > 0 ? gain(j, 1e-3) : 0, bounds.lower[j] < 0 ? gain(j, -1e-3) : 0) : 0,
  );
}

/** For each asset, how fast the objective would fall below its lower bound and above its upper one, by an answer's multipliers. */
export function gainsBeyondBounds(model: ConvexModel, x: Vector, proof: Proof): Record<'min' | 'max', Float64Array> {
  model.visit(x);
  const lagrangian = new Lagrangian(model, x, proof, 1);
  return {
    min: model.lower.map((bound, j) => lagrangian.slopeBeside(j, bound, -1)),
    max: model.upper.map((bound, j) => -lagrangian.slopeBeside(j, bound, 1)),
  };
}

export const BOUNDS = 'the bounds on each weight (minWeight, maxWeight, bounds)';

/** The names of the rules that conflict, if the proof holds (Farkas's lemma). The model must have visited x last. */
export function provenConflict(model: ConvexModel, x: Vector, proof: Proof): string[] | undefined {
  const total = sumOfSizes(proof.multipliers);
  const lagrangian = new Lagrangian(model, x, proof, 0);
  if (!(lagrangian.least() > CLEAR_CONFLICT * total)) return undefined;
  const names = model.rules.filter((_, i) => Math.abs(proof.multipliers[i]) > 1e-9 * total).map(({ name }) => name);
  return lagrangian.leansOnBounds(1e-9 * total) ? [...names, BOUNDS] : names;
}

/** The objective plus each multiplier times its rule's excess, with planes for curves. It is a sum over the assets. */
class Lagrangian {
  private constant = 0;
  private readonly slope: Float64Array;
  private readonly absolutes: { factor: number; piece: Absolute }[] = [];

  constructor(
    private readonly model: ConvexModel,
    private readonly visited: Vector,
    private readonly proof: Proof,
    objectiveWeight: number,
  ) {
    this.slope = zeros(model.assets);
    this.add(objectiveWeight, model.objective);
    model.rules.forEach(({ expression, min, max }, i) => {
      const multiplier = proof.multipliers[i];
      if (multiplier === 0) return;
      this.add(multiplier, expression);
      this.constant -= multiplier * (multiplier > 0 ? max : min);
    });
  }

  /** Its least value within the bounds, which no allowed portfolio's objective can be below. */
  least(): number {
    const { lower, upper } = this.model;
    let total = this.constant;
    for (let j = 0; j < lower.length; j++) {
      let least = Math.min(this.at(j, lower[j]), this.at(j, upper[j]));
      for (const { piece } of this.absolutes) {
        if (piece.centre[j] > lower[j] && piece.centre[j] < upper[j])
          least = Math.min(least, this.at(j, piece.centre[j]));
      }
      total += least;
    }
    return total;
  }

  /** Whether it would go on falling beyond some weight's bounds. */
  leansOnBounds(noise: number): boolean {
    const { lower, upper } = this.model;
    const falls = (j: number, bound: number, step: number) =>
      this.at(j, bound + step) < this.at(j, bound) - noise * 1e-3;
    return lower.some((_, j) => falls(j, lower[j], -1e-3) || falls(j, upper[j], 1e-3));
  }

  /** One asset's part of it. */
  at(asset: number, weight: number): number {
    let total = this.slope[asset] * weight;
    for (const { factor, piece } of this.absolutes) {
      total += factor * piece.scales[asset] * Math.abs(weight - piece.centre[asset]);
    }
    return total;
  }

  /** The slope of that part just below (−1) or just above (1) a weight. */
  slopeBeside(asset: number, weight: number, side: 1 | -1): number {
    let slope = this.slope[asset];
    for (const { factor, piece } of this.absolutes) {
      const distance = weight - piece.centre[asset];
      slope += factor * piece.scales[asset] * (Math.abs(distance) > AT_KINK ? Math.sign(distance) : side);
    }
    return slope;
  }

  private add(weight: number, { constant, linear, absolutes, curves }: Expression): void {
    this.constant += weight * constant;
    addScaled(this.slope, weight, linear);
    for (const { factor, piece } of absolutes) this.absolutes.push({ factor: weight * factor, piece });
    for (const { factor, curve } of curves) {
      const plane = this.proof.planes.get(curve);
      this.constant += weight * factor * (plane ? plane.intercept : curve.value - inner(curve.slope, this.visited));
      addScaled(this.slope, weight * factor, (plane ?? curve).slope);
    }
  }
}
