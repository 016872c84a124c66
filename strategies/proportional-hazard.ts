import { defineStrategy, distortionRisk, parameters, proportionalHazard, spectrum, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'proportional-hazard',
  summary: 'Minimises the proportional hazard transform of the loss distribution.',
  params: z.strictObject({
    gamma: parameters.exponent.describe('γ of the proportional hazard transform. A lower value is more cautious.'),
  }),
  spectrum: (length, { gamma }) => spectrum(proportionalHazard(gamma), length),
  risk: (window, { gamma }) => distortionRisk(window, proportionalHazard(gamma)),
  allocate: ({ window, optimize }, { gamma }) =>
    optimize({ minimize: distortionRisk(window, proportionalHazard(gamma)) }),
});
