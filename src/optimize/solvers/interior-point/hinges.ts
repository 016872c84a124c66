import { addScaled, inner, sum, zeros, type Vector } from '../../../math/index.js';
import type { LossShape } from '../../../terms/index.js';
import type { Level, ShapeBlock } from './block.js';
import { Pairs } from './pairs.js';

/**
 * Σ capsₜ · max(0, yₜ − level). With a `mass`, it adds mass · level and takes the best level (Rockafellar and Uryasev,
 * 2000). Each term has an excess uₜ ≥ 0, and room sₜ = uₜ − (yₜ − level) ≥ 0 whose multiplier is the row's share.
 */
class Hinge {
  readonly excess: Pairs;
  readonly room: Pairs;
  /** How fast each share grows with its row's height above the level, and the sum of those. */
  readonly stiffness: Float64Array;
  totalStiffness = 0;
  levelStep = 0;
  /** What uₜ lacks of sₜ + yₜ − level. */
  private readonly lack: Float64Array;
  private factor = 0;

  constructor(
    private readonly caps: Vector,
    readonly mass: number | undefined,
    public level: number,
  ) {
    this.excess = new Pairs(caps.length);
    this.room = new Pairs(caps.length);
    this.stiffness = zeros(caps.length);
    this.lack = zeros(caps.length);
  }

  begin(factor: number, mu: number): void {
    const { caps, room, excess, mass } = this;
    const taken = mass === undefined ? 0.5 : Math.min(0.99, mass / sum(caps));
    for (let t = 0; t < caps.length; t++) {
      room.slack[t] = mu / (room.dual[t] = factor * caps[t] * taken);
      excess.slack[t] = mu / (excess.dual[t] = factor * caps[t] * (1 - taken));
    }
  }

  prepare(values: Vector, factor: number): number {
    const { room, excess, stiffness, lack, level } = this;
    for (let t = 0; t < values.length; t++) {
      stiffness[t] = 1 / (excess.slack[t] / excess.dual[t] + room.slack[t] / room.dual[t]);
      lack[t] = room.slack[t] + values[t] - level - excess.slack[t];
    }
    this.totalStiffness = sum(stiffness);
    this.factor = factor;
    return inner(this.caps, excess.slack) + (this.mass ?? 0) * level;
  }

  addStiffened(change: Vector, target: Float64Array): void {
    const { stiffness } = this;
    const level = this.mass === undefined ? 0 : inner(stiffness, change) / this.totalStiffness;
    for (let t = 0; t < change.length; t++) target[t] += stiffness[t] * (change[t] - level);
  }

  step(values: Vector, factorStep: number): number {
    const { room, excess, stiffness, lack, caps, mass } = this;
    const factor = this.factor + factorStep;
    let total = 0;
    for (let t = 0; t < values.length; t++) {
      // The two multipliers must come to sum to the cap, times the factor.
      const both = (excess.dualStep[t] = factor * caps[t] - room.dual[t] - excess.dual[t]);
      const pull = room.aim[t] / room.dual[t] + (excess.slack[t] * both - excess.aim[t]) / excess.dual[t];
      total += room.dual[t] + (room.dualStep[t] = stiffness[t] * (values[t] + lack[t] + pull));
    }
    const level = (this.levelStep = mass === undefined ? 0 : (total - mass * factor) / this.totalStiffness);
    for (let t = 0; t < values.length; t++) {
      const share = (room.dualStep[t] -= stiffness[t] * level);
      const rest = (excess.dualStep[t] -= share);
      room.slackStep[t] = (room.aim[t] - room.slack[t] * share) / room.dual[t];
      excess.slackStep[t] = (excess.aim[t] - excess.slack[t] * rest) / excess.dual[t];
    }
    return inner(caps, excess.slackStep) + (mass ?? 0) * level;
  }
}

/** A spectrum is a mixture of CVaRs, one for each fall. Two falls side by side are one CVaR with a fractional rank. */
export function fallsOf(spectrum: Vector): { cap: number; mass: number }[] {
  const falls = [];
  for (let k = 1; k < spectrum.length; k++) {
    if (!(spectrum[k - 1] > spectrum[k])) continue;
    const below = Math.min(spectrum[k], spectrum[Math.min(k + 1, spectrum.length - 1)]);
    const cap = spectrum[k - 1] - below;
    falls.push({ cap, mass: k * cap + spectrum[k] - below });
    k++;
  }
  return falls;
}

/** A row with no weight still needs multipliers above zero. */
const LEAST_CAP = 1e-14;

/** A piecewise linear shape, as a weighted sum of its values and some hinges. With one at most, it can measure drawdowns. */
export class Hinges implements ShapeBlock {
  readonly stiffness: Vector;
  readonly levels: Level[];
  private readonly hinges: Hinge[] = [];
  readonly pairs: Pairs[];
  readonly shares: Float64Array;
  readonly sharesStep: Float64Array;
  private readonly linear: Vector;
  private readonly scratch: Float64Array;

  /** The values are in units of `size`. */
  constructor(shape: LossShape, size: number) {
    const { kind, weights } = shape;
    const { length } = weights;
    this.linear = kind === 'sum' ? weights : zeros(length).fill(kind === 'spectrum' ? weights[length - 1] : 0);
    const caps = weights.map((cap) => Math.max(cap, LEAST_CAP));
    if (kind === 'tail') this.hinges.push(new Hinge(caps, 1, 0));
    if (kind === 'excess') this.hinges.push(new Hinge(caps, undefined, -shape.shift / size));
    for (const { cap, mass } of kind === 'spectrum' ? fallsOf(weights) : [])
      this.hinges.push(new Hinge(zeros(length).fill(cap), mass, 0));
    this.pairs = this.hinges.flatMap(({ excess, room }) => [excess, room]);
    const first = this.hinges.at(0);
    this.stiffness = first?.stiffness ?? zeros(length);
    this.levels = first?.mass === undefined ? [] : [{ pattern: zeros(length).fill(1), stiffness: 0 }];
    this.shares = zeros(length);
    this.sharesStep = zeros(length);
    this.scratch = zeros(length);
  }

  begin(factor: number, mu: number): void {
    for (const hinge of this.hinges) hinge.begin(factor, mu);
  }

  prepare(values: Vector, factor: number): number {
    let value = inner(this.linear, values);
    addScaled(this.shares.fill(0), factor, this.linear);
    for (const hinge of this.hinges) {
      value += hinge.prepare(values, factor);
      addScaled(this.shares, 1, hinge.room.dual);
    }
    return value;
  }

  stiffen(change: Float64Array): void {
    this.scratch.set(change);
    change.fill(0);
    for (const hinge of this.hinges) hinge.addStiffened(this.scratch, change);
  }

  step(values: Vector, factor: number): number {
    const shares = this.sharesStep;
    let value = inner(this.linear, values);
    addScaled(shares.fill(0), factor, this.linear);
    for (const hinge of this.hinges) {
      value += hinge.step(values, factor);
      addScaled(shares, 1, hinge.room.dualStep);
    }
    return value;
  }

  advance(length: number): void {
    for (const hinge of this.hinges) hinge.level += length * hinge.levelStep;
  }
}
