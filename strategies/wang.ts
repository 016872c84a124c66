import { defineStrategy, distortionRisk, spectrum, wang, z } from '../src/plugin/api.js';

const RANGE = 'must be a fraction from 0.5 to below 1, such as 0.85';

export default defineStrategy({
  name: 'wang',
  summary: 'Minimises the Wang transform of the loss distribution.',
  params: z.strictObject({
    beta: z
      .number()
      .min(0.5, RANGE)
      .lt(1, RANGE)
      .default(0.85)
      .describe('β of the Wang transform. A higher value is more cautious.'),
  }),
  spectrum: (length, { beta }) => spectrum(wang(beta), length),
  risk: (window, { beta }) => distortionRisk(window, wang(beta)),
  allocate: ({ window, optimize }, { beta }) => optimize({ minimize: distortionRisk(window, wang(beta)) }),
});
