import { costModelOf, orderCost, reviewTrade, type CostModel, type TradeReview } from '../costs/index.js';
import { accrualsPerYear, hasPrice, type History } from '../data/index.js';
import { sum, zeros, type Vector } from '../math/index.js';
import { noEarnings, type Earnings } from './attribution.js';
import type { Settings } from './settings.js';
import { TradeDates } from './trade-dates.js';
import { DUST, tradeTo, type Trade } from './trade.js';
import { windowRows } from './window-rows.js';

/** Money in each asset of the market, and the whole. What is not in an asset is cash. */
export interface Balance {
  holdings: Float64Array;
  wealth: number;
  /** The row of the latest decision. Market impact takes its volatilities from that window. */
  decidedOn: number;
}

export const openingBalance = ({ market }: History, { initialWealth, firstRow }: Settings): Balance => ({
  holdings: new Float64Array(market.assets.length),
  wealth: initialWealth,
  decidedOn: firstRow,
});

interface ForcedSale {
  readonly column: number;
  readonly proceeds: number;
  readonly loss: number;
}

/** The books of one strategy. It changes the `balance` that it is given. */
export class Account {
  readonly #costModel: CostModel;
  readonly #dates: TradeDates;
  readonly #lostOn: Vector;
  readonly #earnings: Earnings;

  constructor(
    private readonly history: History,
    settings: Settings,
    private readonly balance: Balance,
  ) {
    this.#costModel = costModelOf(settings.costs, history);
    this.#dates = new TradeDates(history, settings);
    this.#lostOn = windowRows(history.market).lostOn;
    this.#earnings = noEarnings(balance.holdings.length);
  }

  weights(): Float64Array {
    const { holdings, wealth } = this.balance;
    const weights = zeros(holdings.length);
    if (wealth <= 0) return weights;
    for (let j = 0; j < weights.length; j++) weights[j] = holdings[j] / wealth;
    if (this.history.cashColumn !== undefined) weights[this.history.cashColumn] = 1 - sum(weights);
    return weights;
  }

  /** Trades at the prices of `row`, leaving in cash the share of an asset that has none. Undefined where it cannot pay the costs. */
  tradeTo(target: Vector, row: number): Trade | undefined {
    const { balance } = this;
    const { market, cashColumn } = this.history;
    const n = target.length;
    const lostOn = this.#lostOn;
    const tradable = zeros(n);
    for (let j = 0; j < n; j++) {
      if (target[j] === 0 || j === cashColumn) continue;
      if (hasPrice(market, row, j) && row < lostOn[j]) tradable[j] = target[j];
    }
    const trade = tradeTo(tradable, balance.holdings, balance.wealth, this.#costModel, this.#on(row));
    if (!trade) return undefined;
    for (let j = 0; j < n; j++) balance.holdings[j] += trade.amounts[j];
    balance.wealth -= trade.cost;
    return trade;
  }

  /** What the costs have to say about the trades that an account of this `wealth` made on `row`. */
  review(amounts: Vector, row: number, wealth: number): TradeReview {
    return reviewTrade(this.#costModel, amounts, this.#on(row), DUST * wealth);
  }

  /** Marks to market over the period that ends on `row`. The next call overwrites the `earnings` that it returns. */
  earn(row: number) {
    const { market, riskFree } = this.history;
    const { holding, delistingLoss } = this.#costModel;
    const { holdings, wealth } = this.balance;
    const n = holdings.length;
    const yearlyFees = holding(holdings, wealth);
    const interest = (wealth - sum(holdings)) * riskFree.earned[row];
    const earnings = this.#earnings;
    const gains = earnings.assets;

    const forcedSales: ForcedSale[] = [];
    let profit = interest;
    let salesCost = 0;
    for (let j = 0; j < n; j++) {
      gains[j] = 0;
      if (holdings[j] === 0) continue;
      const earned = market.returns[row * n + j];
      const isDelisted = Number.isNaN(earned);
      const gain = holdings[j] * (isDelisted ? -delistingLoss : earned);
      profit += gain;
      gains[j] = gain;
      holdings[j] += gain;
      if (!isDelisted) continue;
      const proceeds = holdings[j];
      holdings[j] = 0;
      salesCost += orderCost(this.#costModel, proceeds, j, this.#on(row));
      forcedSales.push({ column: j, proceeds, loss: 0 - gain });
    }

    const holdingCost = yearlyFees && yearlyFees / accrualsPerYear(market, row);
    this.balance.wealth += profit - salesCost;
    this.#payProRata(holdingCost);
    earnings.cash = interest;
    earnings.costs = salesCost + holdingCost;
    return { grossReturn: profit / wealth, holdingCost, forcedSales, salesCost, earnings };
  }

  #on(row: number) {
    return this.#dates.on(row, this.balance.decidedOn);
  }

  /** As in a fund's net asset value: every position shrinks alike, so a fee neither moves a weight nor borrows. */
  #payProRata(fee: number): void {
    if (fee === 0) return;
    const { holdings, wealth } = this.balance;
    for (let j = 0; j < holdings.length; j++) holdings[j] *= 1 - fee / wealth;
    this.balance.wealth -= fee;
  }
}

/** One-way turnover, ½Σ|Δw|, with cash as one more position. */
export function turnoverBetween(before: Vector, after: Vector): number {
  let moved = 0;
  let intoAssets = 0;
  for (let j = 0; j < before.length; j++) {
    moved += Math.abs(after[j] - before[j]);
    intoAssets += after[j] - before[j];
  }
  return (moved + Math.abs(intoAssets)) / 2;
}
