// A strategy's own portfolio is only part of the account where `cash` scales it, or `select` leaves wealth over.
import type { History } from '../data/index.js';
import { sum, type Vector } from '../math/index.js';
import { selects } from '../select/index.js';
import { scalesAgainstCash } from './exposure.js';
import type { SelectedSpan } from './rolling-windows.js';
import type { Settings } from './settings.js';
import type { ScaledWeights } from './turnover-limit.js';

/** Translates between the account's weights, one for each asset of the market, and those of the selected assets. */
export class OwnPortfolio {
  /** Whether its share of the account moves with the number of assets that are selected. */
  readonly #isShared: boolean;
  readonly #safeColumn: number;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    /** The strategy's weights need not sum to one, so their sum says nothing of how they were scaled. */
    private readonly setsExposure: boolean,
  ) {
    this.#isShared = selects(settings) && settings.unselected === 'safe';
    this.#safeColumn = selects(settings) ? history.market.assets.indexOf(settings.safeAsset ?? '') : -1;
  }

  /** The share of the account that is in the portfolio. */
  exposureOf(account: Vector): number {
    const isScaled = !this.setsExposure && (this.#isShared || scalesAgainstCash(this.settings.cash));
    return isScaled ? sum(account) - (account[this.#safeColumn] ?? 0) : 1;
  }

  /** The selected assets' weights within the portfolio. */
  weightsIn(account: Vector, span: SelectedSpan): Float64Array {
    const { weights, exposure } = this.#scaled(account, span, 1);
    for (let j = 0; j < weights.length; j++) weights[j] = exposure > 0 ? weights[j] / exposure : 0;
    return weights;
  }

  /** Both ends of a trade as `maxTurnover` sees them. A change in the selected share is not the portfolio's own trade. */
  trade(held: Vector, target: Vector, span: SelectedSpan): [held: ScaledWeights, target: ScaledWeights] {
    const to = this.#scaled(target, span, 1 / span.share);
    if (!this.#isShared) return [this.#scaled(held, span, 1), to];
    return [{ ...to, weights: this.weightsIn(held, span).map((weight) => weight * to.exposure) }, to];
  }

  /** The account that holds these weights of the selected assets, times `scale`, and the safe asset. */
  account(weights: ArrayLike<number>, { columns, share, safeColumn }: SelectedSpan, scale = 1): Float64Array {
    const { market, cashColumn } = this.history;
    const account = new Float64Array(market.assets.length);
    // Adding 0 turns −0 into 0, which a database would do anyway.
    for (let j = 0; j < columns.length; j++) account[columns[j]] = share * scale * weights[j] + 0;
    if (safeColumn !== undefined) account[safeColumn] = 1 - share;
    if (cashColumn !== undefined && (share < 1 || this.setsExposure)) account[cashColumn] += 1 - sum(account);
    return account;
  }

  #scaled(account: Vector, { columns }: SelectedSpan, factor: number): ScaledWeights {
    const weights = new Float64Array(columns.length);
    for (let j = 0; j < weights.length; j++) weights[j] = factor * account[columns[j]];
    return { weights, exposure: this.setsExposure ? 1 : factor * this.exposureOf(account) };
  }
}
