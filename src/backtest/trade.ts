import type { CostModel } from '../costs/index.js';
import { sum } from '../math/index.js';

export interface Trade {
  /** Money bought (or, negative, sold) of each asset. */
  readonly amounts: Float64Array;
  readonly cost: number;
}

/** As a share of wealth, a difference this small is rounding and no order. */
export const DUST = 1e-10;

/**
 * The self-financing trades that take `holdings` to the `target` weights. Orders below the minimum size are not
 * placed: what they would have spent stays in cash, and what they would have raised is taken from the purchases.
 * Undefined where the costs would take all of the wealth.
 */
export function tradeTo(
  target: Readonly<Float64Array>,
  holdings: Readonly<Float64Array>,
  wealth: number,
  costModel: CostModel,
): Trade | undefined {
  const everyOrder = () => tradeOnly(() => true, target, holdings, wealth, costModel);
  if (costModel.feePerTrade === 0 && costModel.minTrade === 0) return everyOrder();

  const smallest = Math.max(costModel.minTrade, DUST * wealth);
  const placed = Array.from(target, (weight, j) => Math.abs(weight * wealth - holdings[j]) >= smallest);
  for (;;) {
    const planned = tradeOnly((j) => placed[j], target, holdings, wealth, costModel);
    if (!planned) return undefined;
    const funded = withinCash(planned, target, holdings, wealth, costModel);
    const { amounts } = funded ?? planned;
    const tooSmall = placed.findIndex(
      (is, j) => is && (Math.abs(amounts[j]) < smallest || (!funded && amounts[j] > 0)),
    );
    // An account that would be overdrawn with no purchase left to cut must trade, however small the orders.
    if (tooSmall < 0) return funded ?? everyOrder();
    placed[tooSmall] = false;
  }
}

/** Solves V' = V − fees − Σ cᵢ|wᵢV' − hᵢ| over the placed orders. It is convex and piecewise linear, so Newton's method ends exactly. */
function tradeOnly(
  isPlaced: (asset: number) => boolean,
  target: Readonly<Float64Array>,
  holdings: Readonly<Float64Array>,
  wealth: number,
  { rates, feePerTrade }: CostModel,
): Trade | undefined {
  const orders: number[] = [];
  for (let j = 0; j < target.length; j++) if ((target[j] !== 0 || holdings[j] !== 0) && isPlaced(j)) orders.push(j);
  const fees = feePerTrade * orders.length;

  let after = wealth - fees;
  for (;;) {
    let slope = 1;
    let level = wealth - fees;
    for (const j of orders) {
      const signedRate = target[j] * after > holdings[j] ? rates[j] : -rates[j];
      slope += signedRate * target[j];
      level += signedRate * holdings[j];
    }
    if (slope <= 0 || level <= 0) return undefined;
    if (level / slope >= after) break;
    after = level / slope;
  }

  const amounts = new Float64Array(target.length);
  for (const j of orders) amounts[j] = target[j] * after - holdings[j];
  return { amounts, cost: fees + proportionalCost(amounts, rates) };
}

/** Cuts the purchases in proportion until no more is borrowed than the target means to. Undefined where that is not enough. */
function withinCash(
  trade: Trade,
  target: Readonly<Float64Array>,
  holdings: Readonly<Float64Array>,
  wealth: number,
  { rates }: CostModel,
): Trade | undefined {
  const after = wealth - trade.cost;
  const cash = after - sum(holdings) - sum(trade.amounts);
  const shortfall = Math.min(0, (1 - sum(target)) * after) - cash;
  if (shortfall <= DUST * wealth) return trade;

  const purchases = trade.amounts.map((amount) => Math.max(0, amount));
  const purchaseCost = proportionalCost(purchases, rates);
  const cut = shortfall / (sum(purchases) + purchaseCost);
  if (!(cut < 1)) return undefined;
  return {
    amounts: trade.amounts.map((amount, j) => amount - cut * purchases[j]),
    cost: trade.cost - cut * purchaseCost,
  };
}

function proportionalCost(amounts: Readonly<Float64Array>, rates: Readonly<Float64Array>): number {
  let cost = 0;
  for (let j = 0; j < amounts.length; j++) cost += rates[j] * Math.abs(amounts[j]);
  return cost;
}
