// From a strategy's target to the orders for a real account.
import {
  DUST,
  neverDecided,
  ordersFor,
  TradeDates,
  type Positions,
  type Settings,
  type Track,
} from '../../backtest/index.js';
import { InputError, listed, type Warning } from '../../common/index.js';
import { costModelOf, reviewTrade } from '../../costs/index.js';
import { sum } from '../../math/index.js';
import { tradeRefusal, type Plan, type PlannedStrategy } from '../../study/index.js';

/** The trade in one asset that leads from the holdings to the target. */
export interface Order {
  readonly asset: string;
  /** To buy or, if negative, to sell. Null, like the price, where no price is known. */
  readonly shares: number | null;
  readonly price: number | null;
  readonly amount: number;
  readonly cost: number;
  /** The asset's share of the account: now, as the strategy wants it, and once all the orders are filled and paid for. */
  readonly currentWeight: number;
  readonly targetWeight: number;
  readonly weightAfter: number;
}

interface Placed {
  readonly orders: readonly Order[];
  readonly cost: number;
  readonly cashLeft: number;
  readonly warnings: readonly Warning[];
}

/** As a share of the account, a miss of the target that is worth a warning. */
const LARGE_MISS = 0.05;

/** `track` ends with today's decision. */
export function todayOrders(
  track: Track,
  planned: PlannedStrategy,
  positions: Positions,
  { dataset, document }: Plan,
): Placed {
  const { settings } = planned;
  const { market, cashColumn } = dataset.history;
  const { name: strategy, rebalances } = track;
  const wealth = sum(positions.values) + positions.cash;
  const withoutCash = (weights: Float64Array) => weights.map((weight, j) => (j === cashColumn ? 0 : weight));
  const target = withoutCash(rebalances.weightsOf(rebalances.length - 1));
  const none = { orders: [], cost: 0, cashLeft: positions.cash, warnings: [] };
  if (neverDecided(track)) return none;

  const { band } = settings.rebalance;
  const held = positions.values.map((value) => value / wealth);
  if (band !== undefined && targetsOf(track, settings).some((weights) => isWithin(band, held, withoutCash(weights)))) {
    const message = `${strategy}: no trade is due, since the holdings are within the band of ${band} around its target.`;
    return { ...none, warnings: [{ code: 'WITHIN_BAND', message, strategy }] };
  }

  const costModel = costModelOf(settings.costs, dataset.history);
  const today = new TradeDates(dataset.history, settings).on(market.dates.length - 1);
  const placed = ordersFor(target, positions, costModel, today);
  if (!placed) {
    const problem = `The costs of ${strategy}'s orders would take all that the holdings are worth`;
    throw new InputError('BAD_HOLDINGS', `${problem}. Check the study's costs.`);
  }
  const { refusal, remarks } = reviewTrade(costModel, placed.amounts, today, DUST * wealth);
  if (refusal) throw tradeRefusal(planned, refusal, document);
  const cost = sum(placed.costs);
  const orders = market.assets.flatMap((asset, j) => {
    const amount = placed.amounts[j];
    const price = positions.prices[j] || null;
    // Rounded only to clear the noise of the division.
    const shares = price && Number((amount / price).toPrecision(12));
    if (Math.abs(amount) <= DUST * wealth) return [];
    const weightAfter = (positions.values[j] + amount) / (wealth - cost);
    const weights = { currentWeight: held[j], targetWeight: target[j], weightAfter };
    return { asset, shares, price, amount, cost: placed.costs[j], ...weights };
  });
  const missed = market.assets.filter((_, j) => Math.abs(placed.shortfalls[j]) > LARGE_MISS * wealth);
  const message =
    `${strategy}: whole shares leave ${listed(missed)} more than ${100 * LARGE_MISS} points from the target. ` +
    'An asset is traded in fractions only where the holdings have a fraction of it.';
  return {
    orders: orders.sort((a, b) => Math.sign(a.amount) - Math.sign(b.amount)),
    cost,
    cashLeft: placed.cashLeft,
    warnings: [
      ...(missed.length > 0 ? [{ code: 'WHOLE_SHARES', message, strategy }] : []),
      ...remarks.map((remark) => ({
        ...remark,
        message: `${strategy}, in today's orders: ${remark.message}`,
        strategy,
      })),
    ],
  };
}

/**
 * The backtest measures drift from the last target, and the account may have been set by today's. But a limit or
 * penalty on turnover keeps today's target near the holdings, whatever they are.
 */
function targetsOf(track: Track, { constraints, costs }: Settings): Float64Array[] {
  const rebalances = [...track.rebalances];
  const last = rebalances.slice(0, -1).findLast(({ tradedOn, turnover }) => tradedOn !== null && turnover !== 0);
  const isTethered =
    typeof constraints.maxTurnover === 'number' || Boolean(constraints.turnoverPenalty || costs.amortize);
  return [last, isTethered ? undefined : rebalances.at(-1)].flatMap(
    (rebalance) => rebalance?.tradedWeights ?? rebalance?.weights ?? [],
  );
}

/** Cash counts as a position, so that money which was paid in gets invested. */
const isWithin = (band: number, held: Float64Array, target: Float64Array): boolean =>
  Math.abs(sum(held) - sum(target)) <= band && held.every((weight, j) => Math.abs(weight - target[j]) <= band);
