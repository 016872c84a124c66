import { cvar, defineStrategy, distortionRisk, largestWeight, parameters, scaled, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'wasserstein-cvar',
  summary: "Minimises the worst CVaR over all distributions of returns that are close to the window's.",
  params: z.strictObject({
    confidence: parameters.confidence
      .default(0.95)
      .describe('The level α. At 0.95, the worst 5% of the losses are averaged.'),
    radius: z
      .number()
      .min(0, 'must be a return of 0 or more, such as 0.001')
      .default(0.001)
      .describe(
        "ε, how far one period's returns may move on average, summed over the assets. At 0 the strategy is `cvar`.",
      ),
  }),
  allocate({ window, optimize }, { confidence, radius }) {
    // The worst move goes wholly to the largest position, in the tail (Mohajerin Esfahani and Kuhn, 2018).
    const ambiguity = scaled(radius / (1 - confidence), largestWeight(window.assets.length));
    return optimize({ minimize: [distortionRisk(window, cvar(confidence)), ambiguity] });
  },
});
