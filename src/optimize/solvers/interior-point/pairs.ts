/** Slacks and their multipliers, whose products go to zero at the optimum, with the step in hand. */
export class Pairs {
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  readonly slackStep: Float64Array;
  readonly dualStep: Float64Array;
  /** How the step is to change each product, to first order. */
  readonly aim: Float64Array;

  constructor(readonly length: number) {
    this.slack = new Float64Array(length);
    this.dual = new Float64Array(length);
    this.slackStep = new Float64Array(length);
    this.dualStep = new Float64Array(length);
    this.aim = new Float64Array(length);
  }

  /** The sum of the products after steps of these lengths. */
  gapAfter(primal: number, dual: number): number {
    let total = 0;
    for (let p = 0; p < this.length; p++)
      total += (this.slack[p] + primal * this.slackStep[p]) * (this.dual[p] + dual * this.dualStep[p]);
    return total;
  }

  /** Aims every product at the target. With `corrects`, it allows for the second-order error of the step in hand. */
  aimAt(target: number, corrects: boolean): void {
    const { slack, dual, slackStep, dualStep, aim } = this;
    for (let p = 0; p < aim.length; p++)
      aim[p] = target - slack[p] * dual[p] - (corrects ? slackStep[p] * dualStep[p] : 0);
  }

  /** Aims to bring the products that steps of these lengths would give to within a factor of ten of the target. */
  aimNearer(target: number, primal: number, dual: number): void {
    for (let p = 0; p < this.length; p++) {
      const product = (this.slack[p] + primal * this.slackStep[p]) * (this.dual[p] + dual * this.dualStep[p]);
      if (product < target / 10) this.aim[p] += target / 10 - product;
      else if (product > 10 * target) this.aim[p] -= Math.min(product - 10 * target, 10 * target);
    }
  }

  /** How far the whole step is from an optimum: the products that it leaves, and whatever it takes below zero. */
  miss(): number {
    let total = 0;
    for (let p = 0; p < this.length; p++) {
      const slack = this.slack[p] + this.slackStep[p];
      const dual = this.dual[p] + this.dualStep[p];
      total += Math.abs(slack * dual) + Math.max(0, -slack, -dual);
    }
    return total;
  }
}

/** The longest step that leaves no value negative. */
export function longestStep(values: Float64Array, steps: Float64Array): number {
  let longest = Number.MAX_VALUE;
  for (let p = 0; p < values.length; p++) if (values[p] + longest * steps[p] < 0) longest = -values[p] / steps[p];
  return longest;
}
