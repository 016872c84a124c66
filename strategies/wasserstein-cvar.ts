import { cvar, defineStrategy, distortionRisk, largestWeight, parameters, scaled, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'wasserstein-cvar',
  summary: 'Minimises the worst CVaR of any distribution of returns near that of the window.',
  params: z.strictObject({
    confidence: parameters.confidence.default(0.95).describe('α: the worst 1 − α of the losses count.'),
    radius: z
      .number()
      .min(0, 'must be a return of 0 or more, such as 0.001')
      .default(0.001)
      .describe("ε: how far a row of returns may move on average, summed over the assets. 0 gives cvar's weights."),
  }),
  allocate({ window, optimize }, { confidence, radius }) {
    // The worst move goes wholly to the largest position, in the tail (Mohajerin Esfahani and Kuhn, 2018).
    const ambiguity = scaled(radius / (1 - confidence), largestWeight(window.assets.length));
    return optimize({ minimize: [distortionRisk(window, cvar(confidence)), ambiguity] });
  },
});
