// Format 4 and earlier stored no attribution, but often enough to work it out.
import { DUST, type AccountPeriod, type Attribution, type Ending } from '../../backtest/index.js';
import { sum } from '../../math/index.js';

/**
 * An asset gained what it was worth at the end, less all that was paid for it, and the rest of the change in wealth is
 * interest. Undefined after a holding fee, which shrinks the holdings by amounts that were not stored, and for an account
 * that ended early, whose last holdings were not. `readTrades` gives the money bought of each asset in each period.
 */
export async function recoverAttribution(
  { status, finalWeights }: Ending,
  initialWealth: number,
  periods: readonly AccountPeriod[],
  readTrades: () => Promise<Iterable<Float64Array>>,
): Promise<Attribution | undefined> {
  if (status !== 'ok' || finalWeights.length === 0 || periods.some(({ holdingCost }) => holdingCost !== 0))
    return undefined;
  const paid = new Float64Array(finalWeights.length);
  const wasTraded = finalWeights.map(() => false);
  for (const amounts of await readTrades()) {
    for (let j = 0; j < paid.length; j++) {
      paid[j] += amounts[j];
      wasTraded[j] ||= amounts[j] !== 0;
    }
  }
  const wealth = periods.at(-1)?.wealth ?? initialWealth;
  const total = (key: keyof AccountPeriod) => sum(periods.map((period) => period[key]));
  // A `cashAsset` has a weight, but is never traded.
  const assets = finalWeights.map((weight, j) => (wasTraded[j] ? weight * wealth - paid[j] : 0));
  const costs = total('tradingCost');
  const rest = wealth - initialWealth - total('flow') + costs - sum(assets);
  return { assets, cash: Math.abs(rest) > DUST * Math.max(wealth, initialWealth) ? rest : 0, costs };
}
