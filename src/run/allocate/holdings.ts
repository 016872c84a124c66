// The account that a user brings to `allocate`.
import { z } from 'zod';
import { isWorthless, type Positions } from '../../backtest/index.js';
import { InputError } from '../../common/index.js';
import { nameKey, readHoldings, type Files, type Holdings, type OutsideHolding } from '../../data/index.js';
import { sum } from '../../math/index.js';
import { validate, type Plan } from '../../study/index.js';

const byAsset = z.record(z.string(), z.number());
const cash = z.number().default(0);
const holdingsSchema = z.union([z.strictObject({ shares: byAsset, cash }), z.strictObject({ values: byAsset, cash })]);

/** What an account holds of each asset, in shares or in money, and its cash. */
export type HoldingsInMemory = z.input<typeof holdingsSchema>;

/** The account before the orders. */
export interface CurrentHoldings {
  /** The value of the study's assets and the cash together: what the strategies allocate. */
  readonly wealth: number;
  readonly cash: number;
  /** As shares of `wealth`, in the order of `assets`. What is short of one is cash. */
  readonly weights: readonly number[];
  /** What `keepOutside` left alone. */
  readonly outside: readonly OutsideHolding[];
}

/** `given` is the holdings, or the path of a file of them. */
export async function holdingsOf(given: HoldingsInMemory | string, files: Files, { dataset }: Plan): Promise<Holdings> {
  const { assets } = dataset.history.market;
  if (typeof given === 'string') return readHoldings(files, given, assets);
  const holdings = validate(holdingsSchema, given, (path) => ['holdings', ...path].map(String).join('.'));
  const unit = 'shares' in holdings ? 'shares' : 'value';
  const keys = assets.map(nameKey);
  const amounts = new Float64Array(assets.length);
  const outside: OutsideHolding[] = [];
  for (const [asset, amount] of Object.entries('shares' in holdings ? holdings.shares : holdings.values)) {
    const j = keys.indexOf(nameKey(asset));
    if (j < 0) outside.push({ asset, [unit]: amount });
    else amounts[j] += amount;
  }
  return { unit, amounts, cash: holdings.cash, outside };
}

export function positionsOf(
  { unit, amounts, cash, values: stated, outside }: Holdings,
  { dataset, lastPrices, study }: Plan,
): Positions {
  const { market, cashColumn } = dataset.history;
  // Weights say nothing of the account's size, so it is taken as the study's initial wealth, and no shares are counted.
  const scale = unit === 'weight' ? study.initialWealth : 1;
  const impliedPrice = (j: number) => (unit === 'shares' && stated ? stated[j] / amounts[j] : NaN);
  const prices = amounts.map((_, j) =>
    unit === 'weight' || j === cashColumn ? NaN : lastPrices?.[j] || impliedPrice(j) || NaN,
  );
  const values = amounts.map((amount, j) => {
    if (isWorthless(market, market.dates.length - 1, j)) return 0;
    return unit === 'shares' && amount !== 0 && j !== cashColumn ? amount * prices[j] : scale * amount;
  });
  // A value may have been taken at another price, so it shows a fraction only where it is well under one share.
  const isFraction = (j: number) =>
    unit === 'shares'
      ? Math.abs(amounts[j] - Math.round(amounts[j])) > 1e-9
      : values[j] !== 0 && Math.abs(values[j]) < 0.9 * prices[j];
  const isWhole = Array.from(prices, (price, j) => !Number.isNaN(price) && !isFraction(j));
  const unpriced = values.findIndex(Number.isNaN);
  if (unpriced >= 0) {
    const problem = `The holdings give ${market.assets[unpriced]} in shares, but the data have no price for it on ${market.dates.at(-1)}`;
    throw new InputError('BAD_HOLDINGS', `${problem}. Add a column of values.`);
  }
  const allCash = scale * cash + (cashColumn === undefined ? 0 : values[cashColumn]);
  if (cashColumn !== undefined) values[cashColumn] = 0;
  // Weights that are all outside the study may leave a rounding error for cash.
  const worth = Number((sum(values) + allCash).toFixed(9));
  if (worth > 0) return { values, cash: allCash, prices, isWhole };
  throw new InputError(
    'BAD_HOLDINGS',
    `The holdings${outside.length > 0 ? ' within the study' : ''} are worth ${worth}. Add a row for cash, such as: cash,10000`,
  );
}

export function currentHoldings(
  { values, cash }: Positions,
  { outside }: Holdings,
  { dataset }: Plan,
): CurrentHoldings {
  const wealth = sum(values) + cash;
  const weights = Array.from(values, (value, j) => (j === dataset.history.cashColumn ? cash : value) / wealth);
  return { wealth, cash, weights, outside };
}

/** The account as a strategy sees it. One that is all cash has made no first purchase, not even of the `cashAsset`. */
export function accountToday({ weights, wealth }: CurrentHoldings, { dataset }: Plan) {
  const isInvested = weights.some((weight, j) => weight !== 0 && j !== dataset.history.cashColumn);
  return { weights: weights.map((weight) => (isInvested ? weight : 0)), wealth };
}
