import {
  checkAssets,
  defineStrategy,
  nearestAllowed,
  parameters,
  proportionalTo,
  statedWeights,
  z,
} from '../src/plugin/api.js';

export default defineStrategy({
  name: 'buy-and-hold',
  summary: 'Buys once, and then lets the weights drift with prices.',
  params: z.strictObject({
    weights: parameters.weights
      .optional()
      .describe('The weight of each asset at the purchase. Default: equal weights.'),
  }),
  needsHistory: false,
  validate: (setting, { weights }) => checkAssets(setting, 'weights', weights),
  allocate(context, { weights }) {
    const { window, state } = context;
    if (state.bought) return 'hold';
    const purchase = weights
      ? statedWeights(context, weights)
      : nearestAllowed(context, proportionalTo(window.assets.map(() => 1)));
    state.bought = true;
    return purchase;
  },
});
