import { z } from 'zod';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'fee-per-trade',
  summary: 'A fixed fee for each order.',
  params: {
    feePerTrade: z
      .number()
      .min(0)
      .optional()
      .describe('A fixed fee, in money, for each asset traded on a date. Default: 0.'),
  },
  charges: ({ feePerTrade }) => ({ feePerTrade }),
  inWords: ({ feePerTrade }) => !!feePerTrade && `a fee of ${feePerTrade} for each order`,
});
