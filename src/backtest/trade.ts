import type { CostModel, TradingCost } from '../costs/index.js';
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
  row: number,
): Trade | undefined {
  const { trading, feePerTrade, minTrade } = costModel;
  const tradeOnly = (isPlaced: (asset: number) => boolean): Trade | undefined => {
    const orders: number[] = [];
    for (let j = 0; j < target.length; j++) if ((target[j] !== 0 || holdings[j] !== 0) && isPlaced(j)) orders.push(j);
    const fees = feePerTrade * orders.length;
    const amounts = selfFinancing(orders, target, holdings, wealth - fees, trading, row);
    return amounts && { amounts, cost: fees + costOf(amounts, trading, row) };
  };
  if (feePerTrade === 0 && minTrade === 0) return tradeOnly(() => true);

  /** Cuts the purchases in proportion until no more is borrowed than the target means to, if that is enough. */
  const withinCash = (trade: Trade): Trade | undefined => {
    const after = wealth - trade.cost;
    const shortfall = Math.min(0, (1 - sum(target)) * after) - (after - sum(holdings) - sum(trade.amounts));
    if (shortfall <= DUST * wealth) return trade;
    const wanted = trade.amounts.map((amount) => Math.max(0, amount));
    const [total, cost] = [sum(wanted), costOf(wanted, trading, row)];
    const orders = [...wanted.keys()].filter((j) => wanted[j] > 0);
    const shares = wanted.map((amount) => amount / total);
    const bought = selfFinancing(orders, shares, zeros(shares.length), total + cost - shortfall, trading, row);
    if (!bought) return undefined;
    const amounts = bought.map((amount, j) => amount + Math.min(0, trade.amounts[j]));
    return { amounts, cost: trade.cost - cost + costOf(bought, trading, row) };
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
 * The amounts aᵢ = wᵢV′ − hᵢ of the `orders`, for the largest V′ > 0 with V′ + Σ c(aᵢ) = V. The left side is convex, so
 * Newton's method falls to it from V and never passes it. Where c is piecewise linear it ends exactly.
 */
function selfFinancing(
  orders: readonly number[],
  target: Vector,
  holdings: Vector,
  wealth: number,
  costs: readonly TradingCost[],
  row: number,
): Float64Array | undefined {
  const amounts = new Float64Array(target.length);
  for (let after = wealth; ;) {
    let slope = 1;
    let level = wealth;
    for (const j of orders) amounts[j] = target[j] * after - holdings[j];
    for (const cost of costs) {
      for (const j of orders) {
        const marginal = cost.slope(amounts[j], j, row);
        slope += marginal * target[j];
        level += marginal * holdings[j] + (marginal * amounts[j] - cost.value(amounts[j], j, row));
      }
    }
    if (!(slope > 0 && level > 0)) return undefined;
    if (level / slope >= after) return amounts;
    after = level / slope;
  }
}

function costOf(amounts: Vector, costs: readonly TradingCost[], row: number): number {
  let total = 0;
  for (const cost of costs)
    for (let j = 0; j < amounts.length; j++) total += amounts[j] && cost.value(amounts[j], j, row);
  return total;
}
