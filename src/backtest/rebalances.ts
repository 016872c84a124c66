import type { Vector } from '../math/index.js';
import { columnsOf } from './number-rows.js';

/** What a decision promised: the chosen weights applied to its window, for one period of the market. */
export interface Expectation {
  readonly mean: number;
  readonly stdev: number;
  readonly var95: number;
  readonly cvar95: number;
}

export interface Rebalance {
  /** The date of the decision. */
  readonly date: string;
  /** Null where the data or the strategy ended before a lagged trade was due. */
  readonly tradedOn: string | null;
  /** The target, one for each asset of the market. What is short of one is cash. */
  readonly weights: Float64Array;
  /** The weights that were traded to instead, where prices moved during the lag and `maxTurnover` cut the trade. */
  readonly tradedWeights?: Float64Array;
  /** `fallback` where the failure policy set the weights. */
  readonly status: 'ok' | 'fallback';
  readonly reason?: string;
  /** The solver whose answer passed the check, the objective's value, and the relative optimality gap. */
  readonly solver?: string;
  readonly objective?: number;
  readonly gap?: number;
  /** Null where the window is 0. */
  readonly expected: Expectation | null;
  /** How many assets the steps of `select` left, where there are any. */
  readonly selected?: number;
  /** One-way, ½Σ|Δw| against the drifted weights. Null for the first purchase and where nothing was traded on. */
  readonly turnover: number | null;
}

/** What a rebalance says in words. Few of a walk's differ. */
export type Outcome = Pick<Rebalance, 'status' | 'reason' | 'solver'>;

/** A rebalance as it is known before it is traded. */
export type Decided = Omit<Rebalance, 'date' | 'tradedOn' | 'turnover'>;

/** The weights of some rebalances. */
export interface Targets {
  /** One row after another. */
  readonly weights: Float64Array;
  /** By the rebalance's position. */
  readonly tradedWeights: ReadonlyMap<number, Float64Array>;
}

/** Rebalances as plain data, which can travel. */
export interface RebalanceRows {
  /** Each one's `rebalanceRow`. */
  readonly numbers: Float64Array;
  /** In the order in which they first came. */
  readonly outcomes: readonly Outcome[];
  readonly targets?: Targets;
}

export const REBALANCE_WIDTH = 12;

/** It begins with `outcome`, a position among the outcomes. */
export function rebalanceRow(
  outcome: number,
  step: number,
  tradeStep: number | null,
  { weights, tradedWeights = weights, objective = NaN, gap = NaN, selected = NaN, expected }: Decided,
  turnover: number | null,
): number[] {
  const { mean, stdev, var95, cvar95 } = expected ?? NOTHING_EXPECTED;
  const holdings = effectiveHoldings(tradedWeights);
  // prettier-ignore
  return [outcome, step, tradeStep ?? NaN, objective, gap, selected, turnover ?? NaN, holdings, mean, stdev, var95, cvar95];
}

const NOTHING_EXPECTED = { mean: NaN, stdev: NaN, var95: NaN, cvar95: NaN };

/** (Σ|w|)² / Σw²: the inverse Herfindahl index of the positions' sizes. */
function effectiveHoldings(weights: Vector): number {
  let sizes = 0;
  let squares = 0;
  for (let j = 0; j < weights.length; j++) {
    sizes += Math.abs(weights[j]);
    squares += weights[j] * weights[j];
  }
  return squares > 0 ? sizes ** 2 / squares : 0;
}

const unlessNaN = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

/** Rebalances as columns, with NaN where one has no such number. A large sweep leaves their weights in the database. */
export class Rebalances {
  readonly length: number;
  /** The places among the run's dates of the decision and of its trade. */
  readonly step: Vector;
  readonly tradeStep: Vector;
  readonly objective: Vector;
  readonly gap: Vector;
  readonly selected: Vector;
  readonly turnover: Vector;
  /** The effective number of holdings of what was traded to; 0 for cash alone. */
  readonly holdings: Vector;
  readonly expected: Readonly<Record<keyof Expectation, Vector>>;
  readonly outcomes: readonly Outcome[];
  /** How many the failure policy decided. */
  readonly fallbacks: number = 0;
  readonly #outcome: Vector;
  #targets?: Targets;

  constructor(
    { numbers, outcomes, targets }: RebalanceRows,
    private readonly dates: readonly string[],
  ) {
    const columns = columnsOf(numbers, REBALANCE_WIDTH);
    [this.#outcome, this.step, this.tradeStep, this.objective, this.gap, this.selected, this.turnover, this.holdings] =
      columns;
    const [mean, stdev, var95, cvar95] = columns.slice(-4);
    this.expected = { mean, stdev, var95, cvar95 };
    this.outcomes = outcomes;
    this.#targets = targets;
    this.length = this.step.length;
    for (let k = 0; k < this.length; k++) if (this.outcomeOf(k).status === 'fallback') this.fallbacks++;
  }

  get hasWeights(): boolean {
    return this.#targets !== undefined;
  }

  /** Gives back the weights that were left in the database. */
  restoreWeights(targets: Targets): void {
    this.#targets = targets;
  }

  dateOf(k: number): string {
    return this.dates[this.step[k]];
  }

  outcomeOf(k: number): Outcome {
    return this.outcomes[this.#outcome[k]];
  }

  /** The position of the first with this status, or −1. */
  firstWith(status: Rebalance['status']): number {
    return this.#outcome.indexOf(this.outcomes.findIndex((outcome) => outcome.status === status));
  }

  weightsOf(k: number): Float64Array {
    if (!this.#targets) throw new Error('The weights were left in the database.');
    const { weights } = this.#targets;
    const assets = weights.length / this.length;
    return weights.subarray(k * assets, (k + 1) * assets);
  }

  tradedWeightsOf(k: number): Float64Array | undefined {
    return this.#targets?.tradedWeights.get(k);
  }

  /** It needs the weights. */
  get(k: number): Rebalance {
    const { status, reason, solver } = this.outcomeOf(k);
    const { mean, stdev, var95, cvar95 } = this.expected;
    const [selected, tradedWeights] = [unlessNaN(this.selected[k]), this.tradedWeightsOf(k)];
    return {
      date: this.dateOf(k),
      tradedOn: Number.isNaN(this.tradeStep[k]) ? null : this.dates[this.tradeStep[k]],
      weights: this.weightsOf(k),
      status,
      reason,
      solver,
      objective: unlessNaN(this.objective[k]),
      gap: unlessNaN(this.gap[k]),
      expected: Number.isNaN(mean[k]) ? null : { mean: mean[k], stdev: stdev[k], var95: var95[k], cvar95: cvar95[k] },
      turnover: unlessNaN(this.turnover[k]) ?? null,
      ...(selected !== undefined && { selected }),
      ...(tradedWeights && { tradedWeights }),
    };
  }

  *[Symbol.iterator](): Generator<Rebalance> {
    for (let k = 0; k < this.length; k++) yield this.get(k);
  }
}
