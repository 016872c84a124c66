import {
  absoluteWeights,
  AllocationError,
  checkSampling,
  chiSquareQuantile,
  defineStrategy,
  meanLoss,
  meanUncertainty,
  nearestSemidefinite,
  normalQuantile,
  parameters,
  Random,
  sampleMeans,
  sampleQuantiles,
  scaled,
  stdev,
  variance,
  volatilities,
  z,
  type Context,
  type Term,
} from '../src/plugin/api.js';

const TAIL = 'must be a lower-tail probability of at most 0.5, such as 0.025';
const SHORTS =
  'covarianceQuantile needs a portfolio without shorts: only then is the upper end of each covariance the worst. ' +
  'Set constraints.minWeight, and any min in constraints.bounds, to 0 or more, or leave out covarianceQuantile.';

const params = z
  .strictObject({
    set: z
      .enum(['ellipsoid', 'interval'])
      .default('ellipsoid')
      .describe("The shape of the set: one ellipsoid for all the means, or an interval for each asset's."),
    confidence: parameters.confidence.optional().describe('The confidence level of the ellipsoid. Default: 0.95.'),
    quantile: z
      .number()
      .min(0, TAIL)
      .max(0.5, TAIL)
      .optional()
      .describe("p, the lower-tail probability at which each mean's interval ends. Default: 0.025."),
    covarianceQuantile: z
      .number()
      .gt(0, `${TAIL}, and above 0`)
      .max(0.5, TAIL)
      .optional()
      .describe(
        'With intervals, the tail probability at which each covariance is taken at its upper end. Default: none.',
      ),
    riskAversion: parameters.riskAversion,
    sampling: parameters.sampling,
    samples: parameters.samples,
    seed: parameters.seed,
  })
  .superRefine((given, context) => {
    const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
    for (const [key, set] of [
      ['confidence', 'ellipsoid'],
      ['quantile', 'interval'],
      ['covarianceQuantile', 'interval'],
      ['samples', 'interval'],
    ] as const) {
      if (given[key] !== undefined && given.set !== set) refuse(key, `must be left out, unless set is ${set}`);
    }
    if (given.quantile === 0 && !given.samples) refuse('quantile', 'must be above 0, unless samples is given');
  });

type Params = z.output<typeof params>;

/** −μᵀx + √χ·σ(x). */
function worstInEllipsoid({ window }: Context, { confidence = 0.95, sampling }: Params): Term[] {
  const chi = meanUncertainty(window, sampling) * chiSquareQuantile(confidence, window.assets.length);
  return [meanLoss(window), scaled(Math.sqrt(chi), stdev(window))];
}

/** −mᵀx + Σδᵢ|xᵢ|, for intervals mᵢ ± δᵢ: a long position meets the lower end, and a short one the upper. */
function worstInIntervals({ window, date }: Context, { quantile = 0.025, sampling, samples, seed }: Params): Term[] {
  if (samples === undefined) {
    const k = -normalQuantile(quantile) * Math.sqrt(meanUncertainty(window, sampling));
    return [meanLoss(window), absoluteWeights(volatilities(window).map((sigma) => k * sigma))];
  }
  const n = window.assets.length;
  const { returns } = sampleMeans(window, sampling, samples, new Random(seed, date));
  const ends = window.assets.map((_, j) => {
    const means = new Float64Array(samples).map((_, k) => returns[k * n + j]);
    return sampleQuantiles(means, [quantile, 1 - quantile]);
  });
  return [
    meanLoss({ mean: Float64Array.from(ends, ([low, high]) => (high + low) / 2) }),
    absoluteWeights(ends.map(([low, high]) => (high - low) / 2)),
  ];
}

/** xᵀQx, with each Qᵢⱼ at the upper end of its interval. Its standard error is that of a normal sample. */
function worstVariance({ window, limits }: Context, { covarianceQuantile }: Params): Term {
  if (covarianceQuantile === undefined) return variance(window);
  if (limits.lower.some((least) => least < 0)) throw new AllocationError('BAD_PARAMS', SHORTS);
  const { covariance: Q, length: T } = window;
  const n = window.assets.length;
  const errors = -normalQuantile(covarianceQuantile);
  const upper = Q.map((entry, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    return entry + errors * Math.sqrt((Q[i * n + i] * Q[j * n + j] + entry ** 2) / (T - 1));
  });
  return variance({ covariance: nearestSemidefinite(upper) });
}

export default defineStrategy({
  name: 'minmax-robust',
  summary: 'Optimises mean and variance for the worst mean in a set of plausible means.',
  params,
  validate: (setting, given) =>
    setting.allowsShorts && given.covarianceQuantile !== undefined ? SHORTS : checkSampling(setting, given),
  allocate(context, given) {
    const worstMeanLoss = (given.set === 'ellipsoid' ? worstInEllipsoid : worstInIntervals)(context, given);
    return context.optimize({
      minimize: [...worstMeanLoss, scaled(given.riskAversion, worstVariance(context, given))],
    });
  },
});
