import { defineStrategy, drawdownAtRisk, parameters, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'cdar',
  summary: 'Minimises the conditional drawdown at risk (CDaR), the mean of the deepest drawdowns.',
  params: z.strictObject({
    confidence: parameters.confidence
      .default(0.95)
      .describe('The level α. At 0.95, the deepest 5% of the drawdowns are averaged.'),
  }),
  risk: (window, { confidence }) => drawdownAtRisk(window, confidence),
  allocate: ({ window, optimize }, { confidence }) => optimize({ minimize: drawdownAtRisk(window, confidence) }),
});
