import { addScaled, Combination, inner, zeros } from '../../../math/index.js';
import type { LinearRow } from '../program.js';
import { SMALLEST_PIVOT, type Direction } from './basis.js';
import { FREE, PINNED, RESTING, type WorkingSet } from './working-set.js';

/** A multiplier may pass zero by this much, for the sake of a larger pivot (Harris 1973). */
const OVERSHOOT = 1e-14;

/**
 * Steps that take in one broken row while every multiplier keeps its sign (Goldfarb and Idnani 1983). Where the
 * objective has no curvature the step is an exchange, so on a linear program this is the dual simplex method.
 */
export class DualSteps {
  /** For each unit of the entering multiplier: the change of the reduced costs, and of the free columns. */
  private readonly change: Float64Array;
  private readonly motion: Float64Array;
  /** H times the motion. */
  private readonly pull: Float64Array;
  /** The multipliers that are falling towards zero: a column, or ~k for direction k; how far each is, and how fast. */
  private readonly falling: Float64Array;
  private readonly heights: Float64Array;
  private readonly rates: Float64Array;
  private count = 0;
  private readonly rowSum: Combination;
  private readonly directionSum: Combination;

  constructor(
    private readonly set: WorkingSet,
    private readonly tolerance: number,
  ) {
    const columns = set.z.length;
    this.change = zeros(columns);
    this.motion = zeros(columns);
    this.pull = zeros(columns);
    this.falling = zeros(columns);
    this.heights = zeros(columns);
    this.rates = zeros(columns);
    this.rowSum = new Combination(columns);
    this.directionSum = new Combination(columns);
  }

  /**
   * Makes a row active at its upper (+1) or lower (−1) limit, and returns its direction. If that cannot be done the
   * rows conflict, and each active row's weight in the conflict is −side · along.
   */
  enforce(row: LinearRow, side: number): Direction | undefined {
    return this.push(row, side, side, 0, Infinity);
  }

  /** Corrects a guessed multiplier, until its row is active or the multiplier is zero. False if the rows conflict. */
  correct(row: LinearRow, guess: number): boolean {
    const side = Math.sign(guess);
    const broken = side * (inner(row.coefficients, this.set.z) - (side > 0 ? row.upper : row.lower)) >= 0;
    const furthest = broken || row.lower === row.upper ? Infinity : Math.abs(guess);
    return this.push(row, side, broken ? side : -side, guess, furthest) !== undefined || furthest < Infinity;
  }

  /** Moves the row's multiplier one way, by at most `furthest`, until the row is at its limit on the given side. */
  private push(row: LinearRow, side: number, way: number, multiplier: number, furthest: number): Direction | undefined {
    const { set } = this;
    const limit = side > 0 ? row.upper : row.lower;
    let entering: Direction | undefined;
    let opened: Direction | undefined;
    while (!entering) {
      const excess = Math.max(0, way * (inner(row.coefficients, set.z) - limit));
      const reach = this.aim(row, way, opened);
      this.findFalling(way);
      const first = set.program.hessian ? this.firstToVanish() : this.flipThrough(excess);
      const partial = first < 0 ? Infinity : this.heights[first] / this.rates[first];
      const full = reach > 0 ? excess / reach : Infinity;
      const step = Math.min(partial, full, furthest);
      if (!(step < Infinity)) return undefined;
      this.advance(step, way, reach);
      if (step === furthest) return undefined;
      multiplier += way * step;
      furthest -= step;
      const freed = full <= partial ? undefined : this.letGo(this.falling[first]);
      entering = freed ? this.normaliseOrSlide(freed, row, limit) : set.basis.gather();
      opened = reach > 0 ? freed : undefined;
    }
    set.basis.pivot(entering);
    set.activate(entering, row, side, multiplier);
    return entering;
  }

  /** Fills `change` and `motion`, and returns how fast the excess falls. `opened` is all that is new since the last call. */
  private aim(row: LinearRow, side: number, opened: Direction | undefined): number {
    const { change, motion } = this;
    const { basis } = this.set;
    const size = basis.free.length;
    basis.project(row.coefficients);
    for (let column = 0; column < change.length; column++) change[column] = side * row.coefficients[column];
    for (let slot = 0; slot < size; slot++) motion[slot] = 0;
    let reach = 0;
    for (const { row: active, along, entries } of basis.directions) {
      if (active) this.rowSum.include(-side * along, active.coefficients);
      else {
        this.directionSum.include(-side * along, entries);
        reach += along * along;
      }
    }
    this.rowSum.addTo(change);
    this.directionSum.addTo(motion, size);
    if (reach < SMALLEST_PIVOT ** 2) return 0;
    if (opened) addScaled(this.pull, -side * opened.along, basis.curved);
    else this.pull.set(basis.curve(motion));
    addScaled(change, 1, this.pull);
    return reach;
  }

  private findFalling(side: number): void {
    const { change } = this;
    const { places, reduced, basis } = this.set;
    let smallest = SMALLEST_PIVOT;
    for (const { row, along } of basis.directions) if (row) smallest = Math.max(smallest, 1e-13 * Math.abs(along));
    this.count = 0;
    for (let column = 0; column < places.length; column++) {
      const place = places[column];
      if (place === FREE || place === PINNED) continue;
      const rate = place === RESTING ? Math.abs(change[column]) : -place * change[column];
      if (rate > smallest) this.note(column, place === RESTING ? 0 : place * reduced[column], rate);
    }
    for (let k = 0; k < basis.directions.length; k++) {
      const direction = basis.directions[k];
      const rate = direction.row ? direction.side * side * direction.along : 0;
      if (rate > smallest) this.note(~k, direction.side * direction.multiplier, rate);
    }
  }

  /** The ratio test. It returns a position in `falling`, or −1. */
  private firstToVanish(): number {
    const { heights, rates } = this;
    let furthest = Infinity;
    for (let i = 0; i < this.count; i++) furthest = Math.min(furthest, (heights[i] + OVERSHOOT) / rates[i]);
    let best = -1;
    for (let i = 0; i < this.count; i++) {
      if (heights[i] <= furthest * rates[i] * (1 + 1e-15) && (best < 0 || rates[i] > rates[best])) best = i;
    }
    return best;
  }

  /** The long-step ratio test: a column whose whole range cannot mend the row goes to its other bound instead. */
  private flipThrough(excess: number): number {
    const { set, falling, heights, rates } = this;
    const { lower, upper } = set.program;
    for (;;) {
      const first = this.firstToVanish();
      const column = first < 0 ? -1 : falling[first] | 0;
      if (column < 0) return first;
      const bound = this.change[column] > 0 ? lower[column] : upper[column];
      excess -= rates[first] * Math.abs(bound - set.z[column]);
      if (!(excess > this.tolerance)) return first;
      set.flip(column, bound);
      const last = --this.count;
      falling[first] = falling[last];
      heights[first] = heights[last];
      rates[first] = rates[last];
    }
  }

  private note(which: number, height: number, rate: number): void {
    this.falling[this.count] = which;
    this.heights[this.count] = Math.max(0, height);
    this.rates[this.count++] = rate;
  }

  private advance(step: number, side: number, reach: number): void {
    const { set } = this;
    if (reach > 0) set.move(this.motion, step);
    addScaled(set.reduced, step, this.change);
    for (const direction of set.basis.directions) direction.multiplier -= side * step * direction.along;
  }

  private letGo(which: number): Direction {
    const direction = which >= 0 ? this.set.release(which | 0) : this.set.basis.directions[~which];
    direction.row = undefined;
    return direction;
  }

  /** A curved direction joins those that move no row. Along a flat one the point slides to the limit, and it is returned. */
  private normaliseOrSlide(direction: Direction, row: LinearRow, limit: number): Direction | undefined {
    const { set } = this;
    const { basis } = set;
    const curvature = basis.curvatureOf(direction);
    if (curvature > 0) return void basis.normalise(direction, curvature);
    direction.along = basis.measure(direction, row.coefficients);
    set.move(direction.entries, (limit - inner(row.coefficients, set.z)) / direction.along);
    return direction;
  }
}
