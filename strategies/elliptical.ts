import { defineStrategy, ellipticalFactor, meanLoss, parameters, scaled, stdev, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'elliptical',
  summary: "Minimises the VaR or CVaR of a normal or Student's t distribution fitted to the returns.",
  params: z
    .strictObject({
      measure: z
        .enum(['var', 'cvar'])
        .default('cvar')
        .describe('Whether to minimise the value at risk or the mean loss beyond it.'),
      confidence: parameters.confidence.default(0.95).describe('The level α. For VaR it must be at least 0.5.'),
      dof: z
        .number()
        .gt(2, 'must be above 2, such as 4')
        .optional()
        .describe("ν, the degrees of freedom of Student's t. Default: normal returns."),
    })
    .refine(({ measure, confidence }) => measure === 'cvar' || confidence >= 0.5, {
      path: ['confidence'],
      error: 'must be 0.5 or more for VaR, such as 0.95: below that, VaR rewards risk',
    }),
  allocate: ({ window, optimize }, risk) =>
    optimize({ minimize: [meanLoss(window), scaled(ellipticalFactor(risk), stdev(window))] }),
});
