import { cvar, defineStrategy, distortionRisk, parameters, spectrum, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'cvar',
  summary: 'Minimises the conditional value at risk (CVaR), the mean of the worst losses.',
  params: z.strictObject({
    confidence: parameters.confidence
      .default(0.95)
      .describe('The level α. At 0.95, the worst 5% of the losses are averaged.'),
  }),
  spectrum: (length, { confidence }) => spectrum(cvar(confidence), length),
  risk: (window, { confidence }) => distortionRisk(window, cvar(confidence)),
  allocate: ({ window, optimize }, { confidence }) => optimize({ minimize: distortionRisk(window, cvar(confidence)) }),
});
