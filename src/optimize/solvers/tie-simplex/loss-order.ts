import { inner, integers, Ranking, zeros, type Vector } from '../../../math/index.js';
import { bandsOf } from './bands.js';
import { Crossings } from './crossings.js';

const spareFor = (length: number) => ({ first: zeros(length), trial: zeros(length), before: integers(length) });

/** The scenarios in order of loss, worst first, kept so while the losses move along a line. */
export class LossOrder {
  /** The scenario at each rank, and each scenario's rank. */
  readonly order: Int32Array;
  readonly rankOf: Int32Array;
  /** The scenarios whose crossing ended the last search, or −1. */
  upper = -1;
  lower = -1;
  /** By rank: the loss, and how fast it moves. */
  private readonly losses: Float64Array;
  private readonly rates: Float64Array;
  private readonly starts: Int32Array;
  private readonly crossings: Crossings;
  private readonly ranking: Ranking;
  /** One sort costs about as much as so many crossings. They are counted in batches. */
  private readonly worthALeap: number;
  private readonly batch: number;
  private landing = NaN;
  private spare: ReturnType<typeof spareFor> | undefined = undefined;

  constructor(
    private readonly spectrum: Vector,
    losses: Vector,
  ) {
    const { starts, ofRank } = bandsOf(spectrum);
    const { order, sorted } = (this.ranking = new Ranking(losses.length, ofRank)).rank(losses);
    this.order = order;
    this.losses = sorted;
    this.rankOf = integers(order.length);
    for (let rank = 0; rank < order.length; rank++) this.rankOf[order[rank]] = rank;
    this.rates = zeros(order.length);
    this.starts = starts;
    this.crossings = new Crossings(starts, sorted, this.rates);
    this.worthALeap = 12 + 0.4 * this.crossings.borders;
    this.batch = Math.min(24, Math.ceil(this.worthALeap / 2));
  }

  /** Calls `tie` for each two scenarios that are level across a border. */
  findTies(tolerance: number, tie: (upper: number, lower: number) => void): void {
    const { starts, losses, order } = this;
    for (let border = 0; border < this.crossings.borders; border++)
      for (let up = starts[border]; up < starts[border + 1]; up++)
        for (let low = starts[border + 1]; low < starts[border + 2]; low++)
          if (losses[up] - losses[low] <= tolerance) tie(order[up], order[low]);
  }

  /** Gives a scenario the very loss of one that it is tied to. */
  level(scenario: number, anchor: number): void {
    this.losses[this.rankOf[scenario]] = this.losses[this.rankOf[anchor]];
  }

  /** Moves a scenario to a rank that one with the same loss had. */
  place(scenario: number, rank: number): void {
    this.order[rank] = scenario;
    this.rankOf[scenario] = rank;
  }

  /**
   * Moves each loss at the rate of its anchor, past one crossing after another, until the negative `slope` has been
   * made up or the step is `furthest`. It returns the step.
   */
  search(rates: Vector, anchors: Int32Array, slope: number, furthest: number): number {
    const { order, losses, rates: byRank, crossings, spectrum } = this;
    const { pairs } = crossings;
    this.takeRates(rates, anchors);
    const flat = 1e-12 * slope;
    let step = 0;
    let mark = 0;
    let slopeAtMark = slope;
    this.upper = this.lower = -1;
    for (let crossed = 1; crossings.firstTime < furthest; crossed++) {
      const border = crossings.firstBorder();
      const up = pairs[2 * border];
      const low = pairs[2 * border + 1];
      step = Math.max(step, crossings.firstTime);
      slope += (spectrum[up] - spectrum[low]) * (byRank[low] - byRank[up]);
      if (slope >= flat) {
        this.upper = order[up];
        this.lower = order[low];
        break;
      }
      this.swap(up, low);
      crossings.findAround(border);
      if (crossed < this.batch) continue;
      // At the pace of this batch, so many more would make up the slope or reach the end.
      const batches = Math.min(-slope / (slope - slopeAtMark), (furthest - step) / (step - mark));
      if (batches * crossed > this.worthALeap && step > mark) {
        slope = this.leap(rates, anchors, step, 0.9 * batches * (step - mark), slope, flat);
        step = this.landing;
      }
      mark = step;
      slopeAtMark = slope;
      crossed = 0;
    }
    if (this.upper < 0) step = furthest;
    for (let rank = 0; rank < losses.length; rank++) losses[rank] += step * byRank[rank];
    return step;
  }

  /** Passes many crossings by one sort, at a `landing` where the slope is still below `flat`. It returns that slope. */
  private leap(rates: Vector, anchors: Int32Array, from: number, length: number, slope: number, flat: number): number {
    const { order, losses, rates: byRank, spectrum } = this;
    const { first, trial, before } = (this.spare ??= spareFor(order.length));
    const rest = slope - inner(spectrum, byRank);
    before.set(order);
    for (let rank = 0; rank < order.length; rank++) first[order[rank]] = losses[rank];
    this.landing = from;
    for (let tries = 0; tries < 2 && this.landing === from; tries++) {
      for (let t = 0; t < order.length; t++) trial[t] = first[t] + (from + length) * rates[anchors[t]];
      this.ranking.rank(trial);
      let there = rest;
      for (let rank = 0; rank < order.length; rank++) there += spectrum[rank] * rates[anchors[order[rank]]];
      if (there < 1e3 * flat) {
        this.landing = from + length;
        slope = there;
      } else length *= (0.8 * slope) / (slope - there);
    }
    if (this.landing === from) order.set(before);
    for (let rank = 0; rank < order.length; rank++) {
      const t = order[rank];
      this.rankOf[t] = rank;
      losses[rank] = first[t];
    }
    this.takeRates(rates, anchors);
    return slope;
  }

  private takeRates(rates: Vector, anchors: Int32Array): void {
    const { order, rates: byRank } = this;
    let quickest = 0;
    for (let rank = 0; rank < order.length; rank++) {
      const speed = Math.abs((byRank[rank] = rates[anchors[order[rank]]]));
      if (speed > quickest) quickest = speed;
    }
    this.crossings.findAll(quickest);
  }

  private swap(up: number, low: number): void {
    const { order, losses, rates } = this;
    const scenario = order[up];
    const loss = losses[up];
    const rate = rates[up];
    this.place(order[low], up);
    this.place(scenario, low);
    losses[up] = losses[low];
    losses[low] = loss;
    rates[up] = rates[low];
    rates[low] = rate;
  }
}
