import { addScaled, copyOf, inner, largest, sum, zeros, type Vector } from '../../../math/index.js';
import type { Program, SolverResult } from '../program.js';
import { Bounded } from './bounded.js';
import { denseSystem } from './dense-system.js';
import { MeasureBlock } from './measure-block.js';
import type { Pairs } from './pairs.js';
import { ReducedSystem } from './reduced-system.js';
import { refine } from './refine.js';

/** An equality gives way by this times μ for each unit of its multiplier. Refinement takes that out again. */
const EQUALITY_GIVE = 0.5;

/** The optimality conditions at a point or along a step: the Lagrangian's gradient, and each row's value. */
interface Conditions {
  readonly byColumn: Float64Array;
  readonly byRow: Float64Array;
}

/** A point inside the bounds, which need not meet the rows yet, and the Newton step from it. */
export class Iterate {
  readonly pairs: readonly Pairs[];
  private readonly columns: Bounded;
  /** Where each row's value is to be. The `push` on an inequality is its multiplier. */
  private readonly rows: Bounded;
  private readonly multipliers: Float64Array;
  private readonly measures: readonly MeasureBlock[];
  private readonly assets: number;
  /** The Hessian in the weights. */
  private readonly curvature?: readonly Vector[];
  private readonly system: ReducedSystem;
  private residuals!: Conditions;
  /** The step of the columns, and then of the multipliers. */
  private readonly step: Float64Array;
  private readonly columnStep: Vector;
  private readonly rowStep: Float64Array;
  private readonly multiplierStep: Vector;

  constructor(private readonly program: Program) {
    const { lower, upper, start, rows, assetOf, hessian } = program;
    const assets = (this.assets = assetOf[assetOf.length - 1] + 1);
    // The start matters little. These sizes took the fewest steps on stocks, long and short.
    const margin = 1 / Math.sqrt(assets);
    const mu = 0.2 * margin;
    this.columns = new Bounded(lower, upper, start, margin, mu);
    const each = (value: (row: Program['rows'][number]) => number) => Float64Array.from(rows, value);
    const values = each(({ coefficients }) => inner(coefficients, this.columns.values));
    this.rows = new Bounded(
      each((row) => row.lower),
      each((row) => row.upper),
      values,
      0.1,
      mu,
    );
    this.multipliers = copyOf(this.rows.push);
    this.measures = program.measures.map((measure) => new MeasureBlock(measure));
    for (const measure of this.measures) measure.begin(this.multipliers, mu);
    this.pairs = [this.columns.pairs, this.rows.pairs, ...this.measures.flatMap(({ block }) => block.pairs)];
    const firsts = assetOf.flatMap((j, column) => (j === assetOf[column - 1] ? [] : [column]));
    this.curvature =
      hessian && firsts.map(hessian).map((whole) => Float64Array.from(firsts, (column) => whole[column]));
    this.system = new ReducedSystem(assetOf, assets, denseSystem(assets, this.measures, this.curvature));
    this.step = zeros(start.length + rows.length);
    this.columnStep = this.step.subarray(0, start.length);
    this.rowStep = zeros(rows.length);
    this.multiplierStep = this.step.subarray(start.length);
  }

  /** Finds the residuals at this point, and factors its Newton system. */
  prepare(mu: number): void {
    const { program, columns, rows, multipliers, measures } = this;
    columns.prepare();
    rows.prepare();
    const moved = columns.values.map((value, column) => value - program.start[column]);
    this.residuals = this.conditions(columns.values, multipliers, moved, (measure, x, gradient) =>
      measure.prepare(x, multipliers, gradient),
    );
    addScaled(this.residuals.byColumn, 1, program.gradient);
    addScaled(this.residuals.byColumn, 1, columns.push);
    addScaled(this.residuals.byRow, -1, rows.values);

    const m = multipliers.length;
    const give = new Float64Array(m * m);
    rows.stiffness.forEach((stiffness, i) => (give[i * m + i] = stiffness > 0 ? 1 / stiffness : EQUALITY_GIVE * mu));
    const slopes = program.rows.map(({ coefficients }) => copyOf(coefficients));
    // A row that limits a measure has that measure's response to its own factor for a slope.
    for (const measure of measures.filter(({ rowFactors }) => largest(rowFactors) > 0)) {
      const [still, without, slope] = [zeros(this.assets), zeros(this.assets), zeros(this.assets)];
      const yielding = measure.step(still, 0, without) - measure.step(still, 1, slope);
      addScaled(slope, -1, without);
      measure.rowFactors.forEach((factor, i) => {
        program.assetOf.forEach((j, column) => (slopes[i][column] += factor * slope[j]));
        addScaled(give.subarray(i * m), factor * Math.max(0, yielding), measure.rowFactors);
      });
    }
    const ease = columns.stiffness.map((stiffness) => stiffness && 1 / stiffness);
    this.system.factor(ease, slopes, give);
  }

  /** Finds the step for the pairs' aims, to within `enough` if it can. It returns the largest residual. */
  findStep(enough: number): number {
    return refine(
      this.step,
      (step) => this.lackAfter(step),
      (lack) => this.system.solve(lack),
      enough,
    );
  }

  advance(primal: number, dual: number): void {
    addScaled(this.columns.values, primal, this.columnStep);
    addScaled(this.rows.values, primal, this.rowStep);
    addScaled(this.multipliers, dual, this.multiplierStep);
    for (const { block } of this.measures) block.advance(primal);
    for (const pairs of this.pairs) {
      addScaled(pairs.slack, primal, pairs.slackStep);
      addScaled(pairs.dual, dual, pairs.dualStep);
    }
  }

  /** How far the whole of the step is from the optimum. */
  miss(): number {
    const errors = this.measures.map(({ shape }) => shape.error?.() ?? 0);
    return sum(errors) + sum(this.pairs.map((pairs) => pairs.miss())) + this.columns.dust();
  }

  /** Where the whole of the step leads. */
  destination(): SolverResult {
    const multipliers = this.multipliers.map((multiplier, i) => multiplier + this.multiplierStep[i]);
    return {
      point: this.columns.after(this.columnStep),
      multipliers: new Map(this.program.rows.map((row, i) => [row, multipliers[i]])),
      shares: this.measures.map((measure) => measure.sharesAfter(multipliers)),
    };
  }

  /** Completes the step from its columns and multipliers, and returns what the conditions would still lack. */
  private lackAfter(step: Vector): Float64Array {
    const { rowStep, rows, program } = this;
    const [columnStep, multiplierStep] = [step.subarray(0, program.start.length), step.subarray(program.start.length)];
    const { byColumn, byRow } = this.conditions(columnStep, multiplierStep, columnStep, (measure, x, gradient) =>
      measure.step(x, inner(measure.rowFactors, multiplierStep), gradient),
    );
    this.columns.step(columnStep, byColumn);
    const push = copyOf(rows.push);
    rows.step(rowStep.fill(0), push);
    rows.stiffness.forEach((stiffness, i) => {
      if (stiffness > 0) rowStep[i] = (this.multipliers[i] + multiplierStep[i] - push[i]) / stiffness;
    });
    rows.step(rowStep, push);
    const lack = zeros(step.length);
    for (let column = 0; column < byColumn.length; column++)
      if (program.lower[column] < program.upper[column])
        lack[column] = -this.residuals.byColumn[column] - byColumn[column];
    byRow.forEach((change, i) => (lack[byColumn.length + i] = rowStep[i] - change - this.residuals.byRow[i]));
    return lack;
  }

  /** The parts that are linear in columns z and multipliers y. The Hessian multiplies `moved`. */
  private conditions(
    z: Vector,
    y: Vector,
    moved: Vector,
    ofMeasure: (measure: MeasureBlock, x: Vector, gradient: Float64Array) => number,
  ): Conditions {
    const { rows, assetOf } = this.program;
    const [x, gradient, byColumn] = [this.weightsOf(z), zeros(this.assets), zeros(z.length)];
    const byRow = Float64Array.from(rows, ({ coefficients }) => inner(coefficients, z));
    for (const measure of this.measures) addScaled(byRow, ofMeasure(measure, x, gradient), measure.rowFactors);
    const shift = this.weightsOf(moved);
    this.curvature?.forEach((column, j) => addScaled(gradient, shift[j], column));
    for (let column = 0; column < assetOf.length; column++) byColumn[column] = gradient[assetOf[column]];
    rows.forEach(({ coefficients }, i) => addScaled(byColumn, y[i], coefficients));
    return { byColumn, byRow };
  }

  private weightsOf(z: Vector): Float64Array {
    const { assetOf } = this.program;
    const x = zeros(this.assets);
    for (let column = 0; column < assetOf.length; column++) x[assetOf[column]] += z[column];
    return x;
  }
}
