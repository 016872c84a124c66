import { zeros, type Vector } from '../../../math/index.js';
import { Pairs } from './pairs.js';

const AT_BOUND = 1e-10;

/** Variables within bounds, with a pair for each finite bound of one that is not fixed. */
export class Bounded {
  readonly values: Float64Array;
  readonly pairs: Pairs;
  /** The upper bound's multiplier less the lower's, and how fast that grows with the value. */
  readonly push: Float64Array;
  readonly stiffness: Float64Array;
  /** Each pair's variable, and +1 for an upper bound or −1 for a lower. */
  private readonly owners: number[] = [];
  private readonly sides: number[] = [];

  /** It begins near `start`, at least `margin` inside each bound where there is room, with every product at μ. */
  constructor(
    private readonly lower: Vector,
    private readonly upper: Vector,
    start: Vector,
    margin: number,
    mu: number,
  ) {
    const { owners, sides } = this;
    this.values = start.map((value, v) => {
      const inside = Math.min(margin, (upper[v] - lower[v]) / 2);
      for (const side of [-1, 1]) {
        if (inside === 0 || !Number.isFinite(side > 0 ? upper[v] : lower[v])) continue;
        owners.push(v);
        sides.push(side);
      }
      return Math.min(upper[v] - inside, Math.max(lower[v] + inside, value));
    });
    const { slack, dual } = (this.pairs = new Pairs(owners.length));
    owners.forEach((v, p) => (dual[p] = mu / (slack[p] = sides[p] * (this.boundOf(p) - this.values[v]))));
    this.push = zeros(start.length);
    this.stiffness = zeros(start.length);
    this.prepare();
  }

  prepare(): void {
    const { slack, dual } = this.pairs;
    this.push.fill(0);
    this.stiffness.fill(0);
    for (let p = 0; p < slack.length; p++) {
      this.push[this.owners[p]] += this.sides[p] * dual[p];
      this.stiffness[this.owners[p]] += dual[p] / slack[p];
    }
  }

  /** Finds the pairs' steps for a step of the values, and adds the change of `push`. */
  step(values: Vector, push: Float64Array): void {
    const { slack, dual, slackStep, dualStep, aim } = this.pairs;
    for (let p = 0; p < slack.length; p++) {
      slackStep[p] = -this.sides[p] * values[this.owners[p]];
      dualStep[p] = (aim[p] - dual[p] * slackStep[p]) / slack[p];
      push[this.owners[p]] += this.sides[p] * dualStep[p];
    }
  }

  /** The values after the whole step, with those that it takes to a bound exactly there. */
  after(step: Vector): Float64Array {
    const values = this.values.map((value, v) => value + step[v]);
    const { slack, slackStep } = this.pairs;
    this.owners.forEach((v, p) => slack[p] + slackStep[p] < AT_BOUND && (values[v] = this.boundOf(p)));
    return values;
  }

  /** What the whole step leaves between bounds and the values that head for them. A weight of 10⁻⁹ would count as held. */
  dust(): number {
    const { slack, slackStep } = this.pairs;
    return slack.reduce((total, room, p) => {
      const left = Math.abs(room + slackStep[p]);
      return left < room / 100 ? total + Math.min(left, 2 * AT_BOUND) : total;
    }, 0);
  }

  private boundOf(p: number): number {
    return (this.sides[p] > 0 ? this.upper : this.lower)[this.owners[p]];
  }
}
