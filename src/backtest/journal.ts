import type { CostRefusal } from '../costs/index.js';
import type { Vector } from '../math/index.js';
import { NumberRows } from './number-rows.js';
import { PERIOD_WIDTH, periodRow, Periods, type AccountPeriod } from './periods.js';
import {
  REBALANCE_WIDTH,
  rebalanceRow,
  Rebalances,
  type Decided,
  type Outcome,
  type Rebalance,
  type RebalanceRows,
} from './rebalances.js';
import type { Delisting, Track } from './track.js';

/** How a walk ended, and what is known only then. */
export type Ending = Pick<
  Track,
  'status' | 'endedOn' | 'reason' | 'attribution' | 'contributions' | 'finalWeights' | 'spectrum' | 'caveats'
> & {
  /** A trade could not be priced, which stops the whole run. It is data, so that it comes back from any thread or queue. */
  readonly refusal?: CostRefusal;
};

/** Which of a walk's numbers for each asset are kept. They outweigh all the rest. */
export interface Detail {
  readonly weights?: boolean;
  readonly trades?: boolean;
}

/** A part of a walk as a few arrays, which cost next to nothing to send. */
export interface Stretch {
  /** It has the periods from this step up to but without that. */
  readonly from: number;
  readonly to: number;
  /** Each one's `periodRow`. */
  readonly periods: Float64Array;
  readonly rebalances: RebalanceRows;
  readonly delistings: readonly Delisting[];
  /** For each period, the money bought of each asset. Read it with `tradesOf`. */
  readonly trades?: Float64Array;
  readonly ending?: Ending;
}

/** Of the stretch's period k. Undefined where nothing was traded. */
export function tradesOf({ from, to, trades }: Stretch, k: number): Float64Array | undefined {
  if (!trades) return undefined;
  const assets = trades.length / (to - from);
  return Number.isNaN(trades[k * assets]) ? undefined : trades.subarray(k * assets, (k + 1) * assets);
}

/** What one walk has done since the step `from`. It copies what it is given. */
export class Journal {
  readonly delistings: Delisting[] = [];
  ending?: Ending;
  readonly #periods = new NumberRows(PERIOD_WIDTH);
  readonly #rebalances = new NumberRows(REBALANCE_WIDTH);
  readonly #outcomes: Outcome[] = [];
  readonly #placeOfOutcome = new Map<string, number>();
  #lastOutcome = -1;
  readonly #weights?: NumberRows;
  readonly #tradedWeights = new Map<number, Float64Array>();
  readonly #trades?: NumberRows;
  readonly #noTrades: Vector;

  constructor(
    assets: number,
    { weights, trades }: Detail,
    private readonly from = 0,
  ) {
    this.#weights = weights ? new NumberRows(assets) : undefined;
    this.#trades = trades ? new NumberRows(assets) : undefined;
    this.#noTrades = new Float64Array(trades ? assets : 0).fill(NaN);
  }

  /** The step that the walk has reached. */
  get step(): number {
    return this.from + this.#periods.length;
  }

  addPeriod(period: AccountPeriod, trades: Vector = this.#noTrades): void {
    this.#periods.add(periodRow(period));
    this.#trades?.add(trades);
  }

  addRebalance(step: number, tradeStep: number | null, decided: Decided, turnover: number | null): void {
    const { weights, tradedWeights } = decided;
    if (tradedWeights && this.#weights) this.#tradedWeights.set(this.#rebalances.length, tradedWeights.slice());
    this.#weights?.add(weights);
    this.#rebalances.add(rebalanceRow(this.#placeOf(decided), step, tradeStep, decided, turnover));
  }

  /** Goes on with what was walked elsewhere. Its trades are not kept. */
  append({ periods, rebalances: { numbers, outcomes, targets }, delistings, ending }: Stretch): void {
    if (this.#weights) {
      if (!targets) throw new Error('A stretch came without its weights.');
      this.#weights.add(targets.weights);
      for (const [k, weights] of targets.tradedWeights)
        this.#tradedWeights.set(this.#rebalances.length + k, weights.slice());
    }
    const places = outcomes.map((outcome) => this.#placeOf(outcome));
    const renumbered = numbers.slice();
    for (let at = 0; at < numbers.length; at += REBALANCE_WIDTH) renumbered[at] = places[numbers[at]];
    this.#rebalances.add(renumbered);
    this.#periods.add(periods);
    for (const delisting of delistings) this.delistings.push(delisting);
    this.ending = ending;
  }

  /** This and `toTrack` hand the numbers over, and so are a journal's last use. */
  toStretch(): Stretch {
    const { from, step: to, delistings, ending } = this;
    const targets = this.#weights && { weights: this.#weights.take(), tradedWeights: this.#tradedWeights };
    const rebalances = { numbers: this.#rebalances.take(), outcomes: this.#outcomes, targets };
    return { from, to, periods: this.#periods.take(), rebalances, delistings, trades: this.#trades?.take(), ending };
  }

  /** `dates` are the run's. */
  toTrack(name: string, initialWealth: number, dates: readonly string[]): Track {
    const stretch = this.toStretch();
    const { delistings, ending } = stretch;
    if (!ending) throw new Error(`The walk of "${name}" has not ended.`);
    const [periods, rebalances] = [new Periods(stretch.periods), new Rebalances(stretch.rebalances, dates)];
    return { name, initialWealth, periods, rebalances, delistings, ...ending };
  }

  #placeOf({ status, reason, solver }: Outcome): number {
    const last = this.#outcomes.at(this.#lastOutcome);
    if (last?.status === status && last.reason === reason && last.solver === solver) return this.#lastOutcome;
    const key = JSON.stringify([status, reason, solver]);
    this.#lastOutcome = this.#placeOfOutcome.get(key) ?? this.#outcomes.push({ status, reason, solver }) - 1;
    this.#placeOfOutcome.set(key, this.#lastOutcome);
    return this.#lastOutcome;
  }
}

/** The columns of these rebalances, in a run with these dates. */
export function rebalancesOf(list: readonly Rebalance[], dates: readonly string[]): Rebalances {
  const steps = new Map<string | null, number>(dates.map((date, k) => [date, k]));
  const journal = new Journal(list.at(0)?.weights.length ?? 0, { weights: true });
  for (const one of list)
    journal.addRebalance(steps.get(one.date) as number, steps.get(one.tradedOn) ?? null, one, one.turnover);
  return new Rebalances(journal.toStretch().rebalances, dates);
}

/** The whole of a track that never traded, such as a series from elsewhere. */
export function stretchOfSeries({ periods, status, endedOn, reason, attribution, finalWeights }: Track): Stretch {
  const journal = new Journal(0, {});
  for (const period of periods) journal.addPeriod(period);
  journal.ending = { status, endedOn, reason, attribution, finalWeights };
  return journal.toStretch();
}
