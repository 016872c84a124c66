import { z } from 'zod';
import { paramsOfAll, type Warning } from '../common/index.js';
import type { History } from '../data/index.js';
import { sum, type Vector } from '../math/index.js';
import { scaled, sumOf, type Term } from '../terms/index.js';
import * as all from './all.js';
import type { Charges, CostRefusal, PlannedTrade, TradeDate, TradingCost } from './cost.js';

export const COSTS = Object.values(all);

export const costsSchema = z.strictObject({
  ...paramsOfAll(COSTS),
  amortize: z
    .number()
    .positive('must be a number of periods above 0, such as 4')
    .nullish()
    .describe(
      "Makes the optimiser add a trade's cost to its objective, spread over this many of the window's periods. Default: costs are paid but not optimised.",
    ),
});

export type Costs = z.output<typeof costsSchema>;

export const seriesReadBy = (costs: Costs) => COSTS.flatMap((cost) => cost.reads?.(costs) ?? []);

/** One phrase for each cost that is charged, with the costs of trading first. */
export const costsInWords = (costs: Costs): string[] =>
  [...new Set([all.proportional, ...COSTS])].flatMap((cost) => cost.inWords(costs) || []);

/** The charges of all costs together. */
export interface CostModel extends Required<Omit<Charges, 'trading'>>, Pick<Costs, 'amortize'> {
  readonly trading: readonly TradingCost[];
}

export function costModelOf(costs: Costs, history: History): CostModel {
  const charges = COSTS.map((cost) => cost.charges(costs, history));
  const each = <Key extends keyof Charges>(key: Key) =>
    charges.map((one) => one[key]).filter((one) => one !== undefined);
  const fees = each('holding');
  return {
    amortize: costs.amortize,
    trading: each('trading'),
    feePerTrade: sum(each('feePerTrade')),
    minTrade: Math.max(0, ...each('minTrade')),
    holding: (holdings, wealth) => fees.reduce((total, fee) => total + fee(holdings, wealth), 0),
    delistingLoss: sum(each('delistingLoss')),
  };
}

/** Of buying (or, negative, selling) this much money of one asset. */
export const orderCost = (
  { trading, feePerTrade }: CostModel,
  amount: number,
  column: number,
  on: TradeDate,
): number => (amount === 0 ? 0 : trading.reduce((total, cost) => total + cost.value(amount, column, on), feePerTrade));

export interface TradeReview {
  readonly refusal?: CostRefusal;
  readonly remarks: readonly Warning[];
}

const NOTHING_TO_SAY: TradeReview = { remarks: [] };
const hasASay = (cost: TradingCost) => cost.refusal ?? cost.remark;

/** What the costs have to say about trading this much money in each asset. Amounts up to `dust` are rounding, and no trade. */
export function reviewTrade({ trading }: CostModel, amounts: Vector, on: TradeDate, dust = 0): TradeReview {
  if (!trading.some(hasASay)) return NOTHING_TO_SAY;
  const placed = amounts.map((amount) => (Math.abs(amount) > dust ? amount : 0));
  const refusal = trading.map((cost) => cost.refusal?.(placed, on)).find(Boolean);
  return { refusal, remarks: refusal ? [] : trading.flatMap((cost) => cost.remark?.(placed, on) ?? []) };
}

/** What the optimiser adds to its objective. Undefined where there is nothing to weigh. */
export function amortizedCost({ trading, amortize }: CostModel, trade: PlannedTrade): Term | undefined {
  if (!amortize || trading.length === 0) return undefined;
  return scaled(1 / amortize, sumOf(...trading.map((cost) => cost.term(trade))));
}
