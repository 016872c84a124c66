import { defineStrategy, linear, meanLoss, parameters, ratio, riskTerm, scaled, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'mean-risk',
  summary: 'Minimises any risk measure, or trades it off against the mean return.',
  params: parameters.risk.safeExtend({
    objective: z
      .enum(['min-risk', 'max-utility', 'max-ratio'])
      .default('min-risk')
      .describe(
        'Whether to minimise the risk, maximise the mean return less λ times the risk, or maximise the ratio of excess return to risk.',
      ),
    riskAversion: parameters.riskAversion.describe(
      'λ, the mean return that you would give up to remove one unit of risk. Only `max-utility` uses it.',
    ),
  }),
  risk: (window, { objective, riskAversion, ...measure }) => riskTerm(window, measure),
  allocate({ window, riskFree, optimize }, { objective, riskAversion, ...measure }) {
    const risk = riskTerm(window, measure);
    if (objective === 'min-risk') return optimize({ minimize: risk });
    if (objective === 'max-utility') return optimize({ minimize: [meanLoss(window), scaled(riskAversion, risk)] });
    const excess = window.mean.map((mean) => mean - riskFree);
    return optimize({ maximize: ratio(linear(excess, 'excess return'), risk) });
  },
});
