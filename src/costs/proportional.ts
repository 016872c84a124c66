import { z } from 'zod';
import { inPercent, suggest } from '../common/index.js';
import { absoluteChanges } from '../terms/index.js';
import { defineCost, type TradingCost } from './cost.js';

/** No broker charges less than this many basis points, and a fraction such as 0.001 is below it. */
const LEAST_LIKELY_BPS = 0.05;

const basisPoints = z.number().min(0).lt(10_000, 'must be basis points below 10000, such as 10 for 0.1%');

export default defineCost({
  name: 'proportional',
  summary: 'A share of each amount bought or sold.',
  params: {
    bps: basisPoints
      .optional()
      .describe('The cost of buying or selling, in basis points of the amount traded: 10 is 0.1%. Default: 0.'),
    bpsByAsset: z
      .record(z.string(), basisPoints)
      .optional()
      .describe('Rates that replace `bps` for some assets, such as `{ IBM: 25 }`.'),
  },
  charges({ bps = 0, bpsByAsset = {} }, { market, cashColumn }) {
    const rates = Float64Array.from(market.assets, (asset, j) =>
      j === cashColumn ? 0 : (Object.hasOwn(bpsByAsset, asset) ? bpsByAsset[asset] : bps) / 1e4,
    );
    const trading: TradingCost = {
      value: (amount, column) => rates[column] * Math.abs(amount),
      slope: (amount, column) => (amount > 0 ? rates[column] : -rates[column]),
      term: ({ columns, from }) => {
        const scales = from.map((_, j) => rates[columns[j]]);
        return absoluteChanges('proportional costs', scales, from);
      },
    };
    return rates.some((rate) => rate > 0) ? { trading } : {};
  },
  inWords({ bps = 0, bpsByAsset = {} }) {
    const rates = [bps, ...Object.values(bpsByAsset)];
    const [least, most] = [Math.min(...rates), Math.max(...rates)].map((rate) => inPercent(rate / 1e4));
    return most !== '0%' && (least === most ? `${most} of each trade` : `${least} to ${most} of each trade, by asset`);
  },
  refusal({ bpsByAsset = {} }, { market: { assets } }) {
    const unknown = Object.keys(bpsByAsset).find((asset) => !assets.includes(asset));
    if (unknown === undefined) return undefined;
    const problem = `is not an asset of the data. ${suggest(unknown, assets)}`;
    return { path: ['bpsByAsset', unknown], problem, code: 'UNKNOWN_ASSET' };
  },
  warning({ bps = 0, bpsByAsset = {} }, { name }) {
    const rate = [bps, ...Object.values(bpsByAsset)].find((rate) => rate > 0 && rate < LEAST_LIKELY_BPS);
    const message = `${name} pays ${rate} basis points a trade, which is next to nothing. For 0.1%, write 10.`;
    return rate === undefined ? undefined : { code: 'TINY_COSTS', message };
  },
});
