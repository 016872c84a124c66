import {
  checkSampling,
  cvar,
  defineStrategy,
  distortionRisk,
  ellipticalFactor,
  meanLoss,
  meanUncertainty,
  parameters,
  Random,
  sampleMeans,
  scaled,
  smoothedCvar,
  stdev,
  variance,
  z,
} from '../src/plugin/api.js';

export default defineStrategy({
  name: 'cvar-robust',
  summary:
    'Optimises mean and variance, using the average of the worst plausible means in place of the estimated mean.',
  params: z
    .strictObject({
      confidence: parameters.confidence
        .default(0.9)
        .describe('The level β. At 0.9, the worst 10% of the plausible means are averaged.'),
      riskAversion: parameters.riskAversion,
      sampling: parameters.sampling,
      samples: parameters.samples,
      seed: parameters.seed,
      smoothing: z
        .number()
        .positive('must be a small return above 0, such as 0.0001')
        .optional()
        .describe(
          'ε, a small return over which the corner of the sampled CVaR is rounded. It needs `samples`. Default: none.',
        ),
    })
    .refine(({ samples, smoothing }) => samples !== undefined || smoothing === undefined, {
      path: ['smoothing'],
      error: 'must go with samples, such as 10000: the closed form has no corner to round',
    }),
  validate: checkSampling,
  allocate({ window, date, optimize }, { confidence, riskAversion, sampling, samples, seed, smoothing }) {
    const risk = scaled(riskAversion, variance(window));
    if (samples === undefined) {
      const k = Math.sqrt(meanUncertainty(window, sampling)) * ellipticalFactor({ measure: 'cvar', confidence });
      return optimize({ minimize: [meanLoss(window), scaled(k, stdev(window)), risk] });
    }
    const means = sampleMeans(window, sampling, samples, new Random(seed, date));
    const tail = smoothing ? smoothedCvar(means, confidence, smoothing) : distortionRisk(means, cvar(confidence));
    return optimize({ minimize: [tail, risk] });
  },
});
