import { defineStrategy, distortionRisk, lookback, parameters, spectrum, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'lookback',
  summary: 'Minimises the lookback distortion of the loss distribution.',
  params: z.strictObject({
    delta: parameters.exponent.describe('δ of the lookback distortion. A lower value is more cautious.'),
  }),
  spectrum: (length, { delta }) => spectrum(lookback(delta), length),
  risk: (window, { delta }) => distortionRisk(window, lookback(delta)),
  allocate: ({ window, optimize }, { delta }) => optimize({ minimize: distortionRisk(window, lookback(delta)) }),
});
