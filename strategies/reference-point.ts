import {
  cvar,
  defineStrategy,
  distortionRisk,
  maxOf,
  meanLoss,
  parameters,
  scaled,
  sumOf,
  valueOf,
  variance,
  z,
  type Term,
} from '../src/plugin/api.js';

const aspiration = (level: z.ZodNumber, what: string) =>
  level.optional().describe(`The ${what} to aim for, in one period. Default: the best that the constraints allow.`);

/** Wierzbicki's method, as in section 4.3 of CARISMA's report CTR/51/06. */
export default defineStrategy({
  name: 'reference-point',
  summary: 'Comes as close as it can to your targets for the mean, the variance and the CVaR.',
  params: z.strictObject({
    mean: aspiration(z.number(), 'mean return'),
    variance: aspiration(z.number().min(0, 'must be 0 or more, such as 0.0004 for a σ of 2%'), 'variance'),
    cvar: aspiration(z.number(), 'CVaR of the losses'),
    confidence: parameters.confidence.default(0.95).describe('The level of the CVaR.'),
    epsilon: z
      .number()
      .positive('must be above 0, such as 0.001')
      .default(0.001)
      .describe('ε, a small weight on the sum of the shortfalls, which keeps the portfolio efficient.'),
  }),
  allocate({ window, optimize }, given) {
    const least = (term: Term) => valueOf(term, optimize({ minimize: term, rules: 'hard' }).weights);
    const excess = (term: Term, level = least(term)): Term => ({ ...term, constant: term.constant - level });
    const shortfalls = [
      excess(meanLoss(window), given.mean === undefined ? undefined : -given.mean),
      excess(variance(window), given.variance),
      excess(distortionRisk(window, cvar(given.confidence)), given.cvar),
    ];
    return optimize({ minimize: [maxOf(...shortfalls), scaled(given.epsilon, sumOf(...shortfalls))] });
  },
});
