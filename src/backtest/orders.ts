import { orderCost, type CostModel, type TradeDate } from '../costs/index.js';
import { sum } from '../math/index.js';
import { tradeTo } from './trade.js';

/** A real account, with one entry for each asset of the market. */
export interface Positions {
  readonly values: Float64Array;
  readonly cash: number;
  /** NaN where unknown. */
  readonly prices: Float64Array;
  /** Whether an asset is traded in whole shares. The others are traded in any amount. */
  readonly isWhole: readonly boolean[];
}

export interface Orders {
  /** Money to buy (or, negative, sell) of each asset. */
  readonly amounts: Float64Array;
  readonly costs: Float64Array;
  readonly cashLeft: number;
  /** The money by which whole shares leave each asset short of its exact trade. */
  readonly shortfalls: Float64Array;
}

/** Keeps a quotient such as 0.3 / 0.1 from rounding down past its whole number. */
const ROUNDING = 1e-9;
const HALVINGS = 50;

/**
 * The backtest's trades in whole shares. Each order is first rounded towards more cash, and what that leaves then
 * buys one more share of the assets that are furthest short. No order ends further from its target than no order
 * would. Undefined where the costs would take everything.
 */
export function ordersFor(
  target: Float64Array,
  { values, cash, prices, isWhole }: Positions,
  costModel: CostModel,
  on: TradeDate,
): Orders | undefined {
  const wealth = sum(values) + cash;
  const exact = tradeTo(target, values, wealth, costModel, on);
  if (!exact) return undefined;
  const costOf = (amount: number, j: number) => orderCost(costModel, amount, j, on);
  const cashAfter = (amounts: Float64Array) => cash - sum(amounts) - sum(amounts.map(costOf));
  const floor = Math.min(cashAfter(exact.amounts), (1 - sum(target)) * (wealth - exact.cost)) - ROUNDING;

  const roundedDown = (purchases: number) =>
    exact.amounts.map((wanted, j) => {
      const amount = wanted > 0 ? purchases * wanted : wanted;
      const isClosed = target[j] === 0 && amount === wanted;
      const whole = isWhole[j] && !isClosed ? prices[j] * Math.floor(amount / prices[j] + ROUNDING) : amount;
      // Rounding a sale up must not open a short position.
      const order = target[j] > 0 ? Math.max(whole, Math.min(amount, -values[j])) : whole;
      const isTooSmall = order > 0 && order < costModel.minTrade && order !== wanted;
      return isTooSmall || Math.abs(order - wanted) > Math.abs(wanted) ? 0 : order;
    });

  // A sale of under half a share is not made, so the purchases that it would have paid for are cut alike.
  let [affordable, tooMuch] = [cashAfter(roundedDown(1)) >= floor ? 1 : 0, 1];
  for (let k = 0; k < HALVINGS && affordable < 1; k++) {
    const share = (affordable + tooMuch) / 2;
    if (cashAfter(roundedDown(share)) >= floor + ROUNDING) affordable = share;
    else tooMuch = share;
  }
  const amounts = roundedDown(affordable);

  const shortfall = (j: number) => exact.amounts[j] - amounts[j];
  const wanting = [...amounts.keys()]
    .filter((j) => isWhole[j] && shortfall(j) > prices[j] / 2)
    .sort((a, b) => shortfall(b) - shortfall(a));
  for (const j of wanting) {
    const rounded = amounts[j];
    amounts[j] = prices[j] * (Math.floor(rounded / prices[j] + ROUNDING) + 1);
    if (cashAfter(amounts) < floor || (amounts[j] !== 0 && Math.abs(amounts[j]) < costModel.minTrade))
      amounts[j] = rounded;
  }
  const shortfalls = amounts.map((_, j) => shortfall(j));
  return { amounts, costs: amounts.map(costOf), cashLeft: cashAfter(amounts), shortfalls };
}
