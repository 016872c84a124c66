import { checkAssets, defineStrategy, parameters, statedWeights, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'fixed-weights',
  summary: 'Trades back to the same weights on every rebalancing date, such as 60/40.',
  params: z.strictObject({
    weights: parameters.weights.describe(
      'The weight of each asset, such as `{ Stocks: 0.6, Bonds: 0.4 }`. Any other asset gets 0.',
    ),
  }),
  needsHistory: false,
  validate: (setting, { weights }) => checkAssets(setting, 'weights', weights),
  allocate: (context, { weights }) => statedWeights(context, weights),
});
