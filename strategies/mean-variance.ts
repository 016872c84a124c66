import { defineStrategy, meanLoss, parameters, scaled, variance, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'mean-variance',
  summary: 'Maximises the mean return less a multiple of the variance.',
  params: z.strictObject({ riskAversion: parameters.riskAversion }),
  allocate: ({ window, optimize }, { riskAversion }) =>
    optimize({ minimize: [meanLoss(window), scaled(riskAversion, variance(window))] }),
});
