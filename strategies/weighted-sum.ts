import { cvar, defineStrategy, distortionRisk, meanLoss, parameters, scaled, variance, z } from '../src/plugin/api.js';

const weightOn = (objective: string) =>
  z.number().min(0, 'must be 0 or more, such as 1').default(1).describe(`The weight on ${objective}.`);

/** Problem (P3) of CARISMA's report CTR/51/06. */
export default defineStrategy({
  name: 'weighted-sum',
  summary: 'Minimises a weighted sum of the mean loss, the variance and the CVaR.',
  params: z
    .strictObject({
      mean: weightOn('the mean return'),
      variance: weightOn('the variance'),
      cvar: weightOn('the CVaR'),
      confidence: parameters.confidence.default(0.95).describe('The level of the CVaR.'),
    })
    .refine(({ mean, variance, cvar }) => mean + variance + cvar > 0, 'must have mean, variance or cvar above 0'),
  allocate: ({ window, optimize }, given) =>
    optimize({
      minimize: [
        scaled(given.mean, meanLoss(window)),
        scaled(given.variance, variance(window)),
        scaled(given.cvar, distortionRisk(window, cvar(given.confidence))),
      ],
    }),
});
