import { defineStrategy, linear, meanLoss, parameters, ratio, riskTerm, scaled, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'mean-risk',
  summary: 'Minimises any risk measure, or sets the mean return against it.',
  params: parameters.risk.safeExtend({
    objective: z
      .enum(['min-risk', 'max-utility', 'max-ratio'])
      .default('min-risk')
      .describe('The least risk; the most mean return less λ times the risk; or the most excess return for the risk.'),
    riskAversion: parameters.riskAversion.describe('λ of max-utility, the price of risk in units of mean return.'),
  }),
  allocate({ window, riskFree, optimize }, { objective, riskAversion, ...measure }) {
    const risk = riskTerm(window, measure);
    if (objective === 'min-risk') return optimize({ minimize: risk });
    if (objective === 'max-utility') return optimize({ minimize: [meanLoss(window), scaled(riskAversion, risk)] });
    const excess = window.mean.map((mean) => mean - riskFree);
    return optimize({ maximize: ratio(linear(excess, 'excess return'), risk) });
  },
});
