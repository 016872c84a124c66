import type { Costs } from '../backtest/index.js';

/** What trading costs, with a rate for each asset of the market. */
export interface CostModel {
  readonly rates: Readonly<Float64Array>;
  readonly feePerTrade: number;
  readonly minTrade: number;
}

export function costModelOf(
  { bps = 0, bpsByAsset = {}, feePerTrade = 0, minTrade = 0 }: Costs,
  assets: readonly string[],
): CostModel {
  const rates = Float64Array.from(
    assets,
    (asset) => (Object.hasOwn(bpsByAsset, asset) ? bpsByAsset[asset] : bps) / 1e4,
  );
  return { rates, feePerTrade, minTrade };
}

/** Of buying (or, negative, selling) this much money of one asset. */
export const orderCost = ({ rates, feePerTrade }: CostModel, column: number, amount: number): number =>
  amount === 0 ? 0 : feePerTrade + rates[column] * Math.abs(amount);
