import type { CostModel, TradeDate, TradingCost } from '../costs/index.js';
import { sum, zeros, type Vector } from '../math/index.js';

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
  target: Vector,
  holdings: Vector,
  wealth: number,
  costModel: CostModel,
  on: TradeDate,
): Trade | undefined {
  const { trading, feePerTrade, minTrade } = costModel;
  const tradeOnly = (isPlaced: (asset: number) => boolean): Trade | undefined => {
    const orders: number[] = [];
    for (let j = 0; j < target.length; j++) if ((target[j] !== 0 || holdings[j] !== 0) && isPlaced(j)) orders.push(j);
    return selfFinancing(orders, target, holdings, wealth, feePerTrade * orders.length, trading, on);
  };
  if (feePerTrade === 0 && minTrade === 0) return tradeOnly(() => true);

  /** Cuts the purchases in proportion until no more is borrowed than the target means to, if that is enough. */
  const withinCash = (trade: Trade): Trade | undefined => {
    const after = wealth - trade.cost;
    const shortfall = Math.min(0, (1 - sum(target)) * after) - (after - sum(holdings) - sum(trade.amounts));
    if (shortfall <= DUST * wealth) return trade;
    const wanted = trade.amounts.map((amount) => Math.max(0, amount));
    const orders = [...wanted.keys()].filter((j) => wanted[j] > 0);
    const total = sum(wanted);
    const cost = sum(orders.flatMap((j) => trading.map((curve) => curve.value(wanted[j], j, on))));
    const shares = wanted.map((amount) => amount / total);
    const bought = selfFinancing(orders, shares, zeros(shares.length), total + cost - shortfall, 0, trading, on);
    if (!bought) return undefined;
    const amounts = bought.amounts.map((amount, j) => amount + Math.min(0, trade.amounts[j]));
    return { amounts, cost: trade.cost - cost + bought.cost };
  };

  const smallest = Math.max(minTrade, DUST * wealth);
  const placed = Array.from(target, (weight, j) => Math.abs(weight * wealth - holdings[j]) >= smallest);
  for (;;) {
    const planned = tradeOnly((j) => placed[j]);
    if (!planned) return undefined;
    const funded = withinCash(planned);
    const { amounts } = funded ?? planned;
    const tooSmall = placed.findIndex(
      (is, j) => is && (Math.abs(amounts[j]) < smallest || (!funded && amounts[j] > 0)),
    );
    // An account that would be overdrawn with no purchase left to cut must trade, however small the orders.
    if (tooSmall < 0) return funded ?? tradeOnly(() => true);
    placed[tooSmall] = false;
  }
}

/**
 * The amounts aᵢ = wᵢV′ − hᵢ of the `orders`, for the largest V′ > 0 with V′ + fees + Σ c(aᵢ) = V. The left side is
 * convex, so Newton's method falls to it and never passes it. Where c is piecewise linear it ends exactly.
 */
function selfFinancing(
  orders: readonly number[],
  target: Vector,
  holdings: Vector,
  wealth: number,
  fees: number,
  costs: readonly TradingCost[],
  on: TradeDate,
): Trade | undefined {
  const amounts = zeros(target.length);
  for (let after = wealth - fees; ;) {
    let slope = 1;
    let level = wealth - fees;
    let cost = 0;
    for (let c = 0; c < costs.length; c++) {
      for (let k = 0; k < orders.length; k++) {
        const j = orders[k];
        const amount = target[j] * after - holdings[j];
        const marginal = costs[c].slope(amount, j, on);
        const value = costs[c].value(amount, j, on);
        slope += marginal * target[j];
        level += marginal * holdings[j] + (marginal * amount - value);
        cost += value;
      }
    }
    if (!(slope > 0 && level > 0)) return undefined;
    if (level / slope < after) after = level / slope;
    else {
      for (const j of orders) amounts[j] = target[j] * after - holdings[j];
      return { amounts, cost: fees + cost };
    }
  }
}
