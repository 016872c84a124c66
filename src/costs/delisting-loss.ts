import { z } from 'zod';
import { inPercent } from '../common/index.js';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'delisting-loss',
  summary: 'A loss on an asset that must be sold because its prices stop.',
  params: {
    delistingLoss: z
      .number()
      .min(0)
      .max(1, 'must be a fraction from 0 to 1, such as 0.3')
      .optional()
      .describe('The share of its last price that a delisted asset loses before it is sold. Default: 0.'),
  },
  charges: ({ delistingLoss }) => ({ delistingLoss }),
  inWords: ({ delistingLoss }) => !!delistingLoss && `a loss of ${inPercent(delistingLoss)} at a delisting`,
});
