import { addScaled, inner, rescale, zeros, type Vector } from '../../../math/index.js';
import { throughMean, type LossMatrix } from '../../../terms/index.js';
import type { Shares } from '../../certificate/planes.js';
import type { ProgramMeasure } from '../program.js';
import { Ball, isConic } from './ball.js';
import type { LossBlock, ShapeBlock } from './block.js';
import { DrawdownChain } from './drawdown-chain.js';
import { Hinges } from './hinges.js';

/** A program's measure as a function of the weights, in units of its typical size. */
export class MeasureBlock {
  readonly block: LossBlock;
  readonly matrix: LossMatrix;
  readonly size: number;
  /** Its factor in each row. */
  readonly rowFactors: Vector;
  readonly shape: ShapeBlock;
  private readonly losses: Float64Array;
  private readonly change: Float64Array;
  private readonly slope: Float64Array;

  constructor(private readonly measure: ProgramMeasure) {
    const { form, matrix, size } = measure;
    this.matrix = matrix;
    this.size = size;
    this.shape = isConic(form.shape) ? new Ball(form.shape, size) : new Hinges(form.shape, size);
    this.block = form.ofDrawdowns ? new DrawdownChain(this.shape) : this.shape;
    this.rowFactors = Float64Array.from(measure.rowFactors, (factor) => factor * size);
    this.losses = zeros(matrix.length);
    this.change = zeros(matrix.length);
    this.slope = zeros(matrix.assets);
  }

  begin(multipliers: Vector, mu: number): void {
    this.block.begin(this.factorAt(multipliers), mu);
  }

  /** Returns its value, and adds its part of the Lagrangian's gradient. */
  prepare(x: Vector, multipliers: Vector, gradient: Float64Array): number {
    const value = this.block.prepare(this.inputsAt(x), this.factorAt(multipliers));
    this.addSlope(this.block.shares, gradient);
    return value;
  }

  /** The same for a step of the weights and of its factor. */
  step(x: Vector, factor: number, gradient: Float64Array): number {
    const value = this.block.step(this.inputsAt(x), factor);
    this.addSlope(this.block.sharesStep, gradient);
    return value;
  }

  /** Multiplies a change of the losses by its Hessian, in place. */
  stiffen(change: Float64Array): void {
    const { centredBy } = this.measure.form;
    rescale(this.centre(change), 1 / this.size ** 2);
    this.block.stiffen(change);
    if (centredBy) throughMean(change, centredBy);
  }

  /** Its slope after the whole of the step in hand, which leads to these multipliers. */
  sharesAfter(multipliers: Vector): Shares {
    const factor = Math.max(1e-300, this.factorAt(multipliers));
    const after = ({ shares, sharesStep }: LossBlock) => shares.map((share, t) => (share + sharesStep[t]) / factor);
    return { byValue: after(this.shape), byLoss: after(this.block) };
  }

  private factorAt(multipliers: Vector): number {
    return this.measure.factor * this.size + inner(this.rowFactors, multipliers);
  }

  private inputsAt(x: Vector): Vector {
    this.matrix.lossesOf(x, this.losses);
    rescale(this.losses, 1 / this.size);
    return this.centre(this.losses);
  }

  private centre(losses: Float64Array): Float64Array {
    const { centredBy } = this.measure.form;
    const mean = centredBy ? inner(losses, centredBy) : 0;
    for (let t = 0; t < losses.length; t++) losses[t] -= mean;
    return losses;
  }

  private addSlope(shares: Vector, gradient: Float64Array): void {
    this.change.set(shares);
    const { centredBy } = this.measure.form;
    if (centredBy) throughMean(this.change, centredBy);
    this.matrix.slopeOf(this.change, this.slope);
    addScaled(gradient, 1 / this.size, this.slope);
  }
}
