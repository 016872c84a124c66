// Where an account's money came from.
import { addScaled, sumOfSizes, type Vector } from '../math/index.js';

/** In money. The gains and the interest, less the costs, are the change in wealth less deposits and withdrawals. */
export interface Attribution {
  /** Each asset's gains: its holding after each date's trades, times its return. A loss at a delisting is among them. */
  readonly assets: readonly number[];
  /** Interest earned on cash, that of a `cashAsset` too, less interest paid on borrowing. */
  readonly cash: number;
  /** All costs of trading and all fees, as a positive sum. */
  readonly costs: number;
}

/** The same for one period, or as running totals. */
export interface Earnings {
  readonly assets: Float64Array;
  cash: number;
  costs: number;
}

export const noEarnings = (assets: number): Earnings => ({ assets: new Float64Array(assets), cash: 0, costs: 0 });

export function addEarnings(totals: Earnings, { assets, cash, costs }: Earnings): void {
  addScaled(totals.assets, 1, assets);
  totals.cash += cash;
  totals.costs += costs;
}

/** As a share of the gains, interest this small is on the rounding error of an account that holds no cash. */
const ROUNDING = 1e-14;

export const attributionOf = ({ assets, cash, costs }: Earnings): Attribution => ({
  assets: [...assets],
  cash: Math.abs(cash) > ROUNDING * sumOfSizes(assets) ? cash : 0,
  costs,
});

const lossesIn = (gains: Vector): number => gains.reduce((total, gain) => total - Math.min(0, gain), 0);

/**
 * A ruined account ends at 0, and never pays the `debt` that its last period left. That comes off the period's losses
 * in proportion, and off its costs only where the losses are too small.
 */
export function withoutDebt({ assets, cash, costs }: Earnings, debt: number): Earnings {
  const losses = lossesIn(assets) - Math.min(0, cash);
  const unpaid = Math.min(debt, losses);
  const borne = (gain: number) => (gain < 0 ? gain * (1 - unpaid / losses) : gain);
  return { assets: assets.map(borne), cash: borne(cash), costs: costs - (debt - unpaid) };
}
