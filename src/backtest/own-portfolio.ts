// A strategy's own portfolio is only part of the account where `cash` scales it, or `select` leaves wealth over.
import type { History } from '../data/index.js';
import { sum, zeros, type Vector } from '../math/index.js';
import { budgetOf } from '../optimize/index.js';
import { selects } from '../select/index.js';
import { scalesAgainstCash } from './exposure.js';
import type { SelectedSpan } from './rolling-windows.js';
import type { Settings } from './settings.js';
import type { ScaledWeights } from './turnover-limit.js';

/** The account's weights, with the `exposure` of the decision that they come from. */
export interface Held {
  readonly weights: Vector;
  readonly exposure?: number;
}

/** Translates between the account's weights, one for each asset of the market, and those of the selected assets. */
export class OwnPortfolio {
  /** Whether its share of the account moves with the number of assets that are selected. */
  readonly #isShared: boolean;
  readonly #safeColumn: number;
  readonly #budget: ReturnType<typeof budgetOf>;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    /** The strategy's weights need not sum to one, so their sum says nothing of how they were scaled. */
    private readonly setsExposure: boolean,
  ) {
    this.#isShared = selects(settings) && settings.unselected === 'safe';
    this.#safeColumn = selects(settings) ? history.market.assets.indexOf(settings.safeAsset ?? '') : -1;
    this.#budget = budgetOf(setsExposure ? {} : settings.constraints);
  }

  /** The share of the account that is in the portfolio. Weights that sum to 0, or to anything in a range, do not show it. */
  exposureOf({ weights, exposure = 1 }: Held): number {
    const { budget = 1, budgetRange } = this.#budget;
    if (this.setsExposure || !(this.#isShared || scalesAgainstCash(this.settings.cash))) return 1;
    return budget === 0 || budgetRange ? exposure : (sum(weights) - (weights[this.#safeColumn] ?? 0)) / budget;
  }

  /** The selected assets' weights within the portfolio. */
  weightsIn(held: Held, span: SelectedSpan): Float64Array {
    const { weights, exposure } = this.#scaled(held, span, 1);
    for (let j = 0; j < weights.length; j++) weights[j] = exposure > 0 ? weights[j] / exposure : 0;
    return weights;
  }

  /** Both ends of a trade as `maxTurnover` sees them. A change in the selected share is not the portfolio's own trade. */
  trade(held: Held, target: Held, span: SelectedSpan): [held: ScaledWeights, target: ScaledWeights] {
    const to = this.#scaled(target, span, 1 / span.share);
    if (!this.#isShared) return [this.#scaled(held, span, 1), to];
    return [{ ...to, weights: this.weightsIn(held, span).map((weight) => weight * to.exposure) }, to];
  }

  /** The account that holds these weights of the selected assets, times `scale`, and the safe asset. */
  account(weights: ArrayLike<number>, { columns, share, safeColumn }: SelectedSpan, scale = 1): Float64Array {
    const { market, cashColumn } = this.history;
    const account = zeros(market.assets.length);
    // Adding 0 turns −0 into 0, which a database would do anyway.
    for (let j = 0; j < columns.length; j++) account[columns[j]] = share * scale * weights[j] + 0;
    if (safeColumn !== undefined) account[safeColumn] = 1 - share;
    if (cashColumn !== undefined && (share < 1 || this.setsExposure || (this.#budget.budget ?? 1) !== 1))
      account[cashColumn] += 1 - sum(account);
    return account;
  }

  #scaled(held: Held, { columns }: SelectedSpan, factor: number): ScaledWeights {
    const { budget = 1, budgetRange } = this.#budget;
    const weights = zeros(columns.length);
    for (let j = 0; j < weights.length; j++) weights[j] = factor * held.weights[columns[j]];
    const exposure = this.setsExposure ? 1 : factor * this.exposureOf(held);
    // What the budget leaves over lies in the cash asset too, and is no part of the portfolio.
    if (columns.at(-1) === this.history.cashColumn) weights[weights.length - 1] -= exposure * (1 - budget);
    return { weights, exposure, budget, budgetRange };
  }
}
