import { z } from 'zod';
import { counted } from '../common/index.js';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'min-trade',
  summary: 'A minimum size for orders.',
  params: {
    minTrade: z.number().min(0).optional().describe('Orders for less money than this are not placed. Default: 0.'),
  },
  charges: ({ minTrade }) => ({ minTrade }),
  inWords: ({ minTrade }) => !!minTrade && `no order below ${minTrade}`,
  // The default wealth is 100, so a minimum meant for a real account would leave it all in cash.
  warning({ minTrade }, { name, initialWealth, eligible }) {
    if (!minTrade || minTrade * eligible() < initialWealth) return undefined;
    const problem = `costs.minTrade is ${minTrade} for ${name}, and ${initialWealth} does not buy that much of each of ${counted(eligible(), 'asset')}`;
    const message = `${problem}. Money that is not spent stays in cash. Set initialWealth to the size of your account.`;
    return { code: 'MIN_TRADE_TOO_LARGE', message };
  },
});
