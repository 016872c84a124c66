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
  summary: 'Mean-variance with the CVaR of the uncertain mean in place of its estimate.',
  params: z
    .strictObject({
      confidence: parameters.confidence.default(0.9).describe('β: the worst 1 − β of the possible means count.'),
      riskAversion: parameters.riskAversion,
      sampling: parameters.sampling,
      samples: parameters.samples,
      seed: parameters.seed,
      smoothing: z
        .number()
        .positive('must be a small return above 0, such as 0.0001')
        .optional()
        .describe('ε, in units of return: rounds the corner of the sampled CVaR. Default: none.'),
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
