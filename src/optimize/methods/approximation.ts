import { addScaled, copyOf, inner, sum, zeros, type Vector } from '../../math/index.js';
import type { Oracle, Structure } from '../../terms/index.js';
import type { Proof } from '../certificate/certificate.js';
import { planeOf, type Plane } from '../certificate/planes.js';
import { factorOf, valueAt, weightOf, type ConvexModel, type Curve, type Expression } from '../problem/model.js';
import type { LinearRow, Program, ProgramMeasure, SolverResult } from '../solvers/program.js';
import { CuttingPlanes } from './cutting-planes.js';
import { Segments } from './segments.js';

const SNAP = 1e-13;

/** For each curve that is not cut, the oracle whose Hessian the program takes, and how many times. */
export type Curvature = ReadonlyMap<Curve, { readonly oracle: Oracle; readonly weight: number }>;

/**
 * A model near one point, as a linear or quadratic program. Every curve is replaced by its tangent there. Those that
 * are in `curvature` add a Hessian, and cuts for any kinks; the others are refined by cuts alone. For a solver that
 * takes measures whole, those stand in place of the tangent and the cuts.
 */
export class Approximation implements Program {
  readonly lower: Vector;
  readonly upper: Vector;
  readonly start: Float64Array;
  readonly gradient: Vector;
  readonly hessian: Program['hessian'];
  readonly rows: LinearRow[] = [];
  readonly assetOf: readonly number[];
  readonly measures: (ProgramMeasure & { readonly curve: Curve })[] = [];
  readonly hints = new Map<LinearRow, number>();
  private readonly segments: Segments;
  private readonly planeSets: CuttingPlanes[] = [];
  private readonly weights: Float64Array;
  private turn = 0;

  /** The model must have visited `centre` last, unless it has only measures that are taken whole. */
  constructor(
    private readonly model: ConvexModel,
    centre: Vector,
    private readonly curvature: Curvature,
    takesMeasures = false,
  ) {
    const { min, max } = model.budget;
    const toCut: { curve: Curve; oracle: Oracle }[] = [];
    for (const curve of model.curves) {
      const oracle = curvature.has(curve) ? curve.oracle.kinks?.() : curve.oracle;
      if (takesMeasures && oracle?.structure) this.measures.push(measureOf(model, curve, oracle.structure));
      else if (oracle) toCut.push({ curve, oracle });
    }
    const segments = (this.segments = new Segments(model, toCut.length + Number(min < max)));
    for (const { curve, oracle } of toCut) {
      const column = segments.asset.length + this.planeSets.length;
      this.planeSets.push(new CuttingPlanes(curve, oracle, column, segments, centre));
    }
    this.assetOf = segments.asset;
    this.lower = segments.lower;
    this.upper = segments.upper;
    this.start = segments.split(centre);
    this.gradient = this.slopeOf(this.withoutMeasures(model.objective));
    this.hessian = curvature.size > 0 ? this.lazyHessian() : undefined;
    this.weights = zeros(model.assets);
    for (const { expression: whole, min, max, hint } of model.rules) {
      const expression = this.withoutMeasures(whole);
      const coefficients = this.slopeOf(expression);
      const shift = inner(coefficients, this.start) - valueAt(expression, centre);
      const row = { coefficients, lower: min + shift, upper: max + shift };
      const usable = this.hessian && this.rows.length > 0 && expression.curves.length === 0;
      if (usable && hint !== 0 && Number.isFinite(hint > 0 ? max : min)) this.hints.set(row, hint);
      this.rows.push(row);
    }
    if (min < max) this.addCashColumn(centre);
  }

  /** A solver needs the first row to be an equality, so a last column takes up what a range of budgets leaves. */
  private addCashColumn(centre: Vector): void {
    const { min, max } = this.model.budget;
    const { count, upper } = this.segments;
    const coefficients = copyOf(this.rows[0].coefficients);
    coefficients[count - 1] = 1;
    upper[count - 1] = max - min;
    this.start[count - 1] = Math.min(max - min, Math.max(0, max - sum(centre)));
    this.rows[0] = { coefficients, lower: this.rows[0].upper, upper: this.rows[0].upper };
  }

  cut(z: Vector, tolerance: number): LinearRow | undefined {
    const { planeSets, weights } = this;
    if (planeSets.length > 0) this.segments.join(z, weights);
    for (let tried = 0; tried < planeSets.length; tried++) {
      const cuts = planeSets[this.turn++ % planeSets.length];
      const row = cuts.cut(weights, z[cuts.column] + this.room(cuts, z), tolerance);
      if (row) return row;
    }
    return undefined;
  }

  /** The weights of an answer, with those that are only rounding away from a bound or from zero put there. */
  weightsAt(z: Vector): Float64Array {
    const { lower, upper, assets } = this.model;
    const weights = zeros(assets);
    this.segments.join(z, weights);
    for (let j = 0; j < assets; j++) {
      if (weights[j] < lower[j] + SNAP) weights[j] = lower[j];
      else if (weights[j] > upper[j] - SNAP) weights[j] = upper[j];
      else if (Math.abs(weights[j]) < SNAP) weights[j] = 0;
    }
    return weights;
  }

  /** The solver's multipliers, in the model's own terms. */
  proofOf({ point, multipliers: byRow, shares }: SolverResult): Proof {
    const multipliers = zeros(this.rows.length);
    this.rows.forEach((row, i) => {
      const multiplier = byRow.get(row) ?? 0;
      multipliers[i] = Number.isFinite(multiplier > 0 ? row.upper : row.lower) ? multiplier : 0;
    });
    const planes = new Map<Curve, Plane>();
    for (const cuts of this.planeSets) {
      planes.set(cuts.curve, cuts.blend(byRow, weightOf(this.model, cuts.curve, point ? 1 : 0, multipliers)));
    }
    shares?.forEach((claimed, m) => planes.set(this.measures[m].curve, planeOf(this.measures[m], claimed)));
    return { multipliers, planes };
  }

  /** How much an excess could grow with no effect on the answer: a limit that is not reached needs no cuts. */
  private room({ curve, column }: CuttingPlanes, z: Vector): number {
    if (factorOf(this.model.objective, curve) > 0) return 0;
    let room = Infinity;
    for (let i = 0; i < this.rows.length; i++) {
      const { coefficients, upper } = this.rows[i];
      const sharers = this.model.rules[i].expression.curves.length;
      if (coefficients[column] > 0)
        room = Math.min(room, (upper - inner(coefficients, z)) / coefficients[column] / sharers);
    }
    return Math.max(0, room);
  }

  private withoutMeasures(expression: Expression): Expression {
    if (this.measures.length === 0 || expression.curves.length === 0) return expression;
    const { scale, constant, linear, absolutes } = expression;
    const curves = expression.curves.filter(({ curve }) => !this.measures.some((measure) => measure.curve === curve));
    return { scale, constant, linear, absolutes, curves };
  }

  private slopeOf(expression: Expression): Float64Array {
    const { asset, from } = this.segments;
    const byAsset = expression.curves.length > 0 ? copyOf(expression.linear) : expression.linear;
    for (const { factor, curve } of expression.curves) addScaled(byAsset, factor, curve.slope);
    const slope = this.segments.spread(byAsset);
    for (const { factor, piece } of expression.absolutes) {
      for (let c = 0; c < asset.length; c++) {
        slope[c] += (from[c] < piece.centre[asset[c]] ? -factor : factor) * piece.scales[asset[c]];
      }
    }
    for (const { curve, column } of this.planeSets) slope[column] = factorOf(expression, curve) * curve.piece.size;
    return slope;
  }

  /** Most weights never leave their bounds, and their columns are never made. */
  private lazyHessian(): (column: number) => Vector {
    const { asset } = this.segments;
    const { assets } = this.model;
    const made = new Array<Vector | undefined>(assets + 1).fill(undefined);
    const make = (j: number) => {
      const column = zeros(assets);
      if (j < assets)
        for (const { oracle, weight } of this.curvature.values()) oracle.addCurvature?.(j, weight, column);
      return this.segments.count === assets ? column : this.segments.spread(column);
    };
    return (column) => {
      const j = column < asset.length ? asset[column] : assets;
      return (made[j] ??= make(j));
    };
  }
}

const measureOf = ({ objective, rules }: ConvexModel, curve: Curve, { matrix, form }: Structure) => ({
  curve,
  matrix,
  form,
  size: curve.piece.size,
  factor: factorOf(objective, curve),
  rowFactors: rules.map(({ expression }) => factorOf(expression, curve)),
});
