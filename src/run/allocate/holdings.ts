// The account that a user brings to `allocate`.
import { z } from 'zod';
import { isWorthless, type Positions } from '../../backtest/index.js';
import { InputError } from '../../common/index.js';
import { nameFinder, readHoldings, type Files, type Holdings } from '../../data/index.js';
import { sum } from '../../math/index.js';
import { validate, type Plan } from '../../study/index.js';

const byAsset = z.record(z.string(), z.number());
const cash = z.number().default(0);
const holdingsSchema = z.union([z.strictObject({ shares: byAsset, cash }), z.strictObject({ values: byAsset, cash })]);

/** What an account holds of each asset, in shares or in money, and its cash. */
export type HoldingsInMemory = z.input<typeof holdingsSchema>;

/** `given` is the holdings, or the path of a file of them. */
export async function holdingsOf(
  given: HoldingsInMemory | string,
  files: Files,
  { dataset, study }: Plan,
): Promise<Holdings> {
  const { assets } = dataset.history.market;
  const isChosen = study.data.assets && !Array.isArray(study.data.prices ?? study.data.returns);
  const find = nameFinder(assets, isChosen ? 'data.assets' : undefined);
  if (typeof given === 'string') return readHoldings(files, given, assets, find);
  const holdings = validate(holdingsSchema, given, (path) => ['holdings', ...path].map(String).join('.'));
  const amounts = new Float64Array(assets.length);
  for (const [asset, amount] of Object.entries('shares' in holdings ? holdings.shares : holdings.values))
    amounts[find(asset, 'holdings')] += amount;
  return { unit: 'shares' in holdings ? 'shares' : 'value', amounts, cash: holdings.cash };
}

export function positionsOf(
  { unit, amounts, cash, values: stated }: Holdings,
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
  if (sum(values) + allCash > 0) return { values, cash: allCash, prices, isWhole };
  throw new InputError(
    'BAD_HOLDINGS',
    `The holdings are worth ${sum(values) + allCash}. Add a row for cash, such as: cash,10000`,
  );
}

export function heldWeights({ values, cash }: Positions, { dataset }: Plan): number[] {
  const wealth = sum(values) + cash;
  const isInvested = values.some((value) => value !== 0);
  return Array.from(values, (value, j) => (j === dataset.history.cashColumn && isInvested ? cash : value) / wealth);
}
