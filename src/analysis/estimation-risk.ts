import { z } from 'zod';
import cvarRobust from '../../strategies/cvar-robust.js';
import meanVariance from '../../strategies/mean-variance.js';
import minmaxRobust from '../../strategies/minmax-robust.js';
import type { Context } from '../backtest/index.js';
import { checked, InputError } from '../common/index.js';
import { checkSampling, windowOf, type Window } from '../estimate/index.js';
import type { MeanAndStdev } from '../evaluate/index.js';
import { dot, drawMultinormal, Random } from '../math/index.js';
import { checkConstraints, constraintsSchema, type Highs } from '../optimize/index.js';
import { parameters } from '../plugin/api.js';
import { meanLoss, scaled, stdev, valueOf, variance } from '../terms/index.js';
import { contextFactory, weightsOf } from './context-factory.js';
import { checkedCovariance, type MarketMoments } from './moment-window.js';

export const estimationRiskSchema = z.strictObject({
  draws: z.int().min(2).max(10_000).default(100).describe('How many samples to draw.'),
  window: z.int().min(2).max(10_000).default(100).describe('How many returns each sample has.'),
  confidence: parameters.confidence.default(0.9).describe('The confidence level of cvar-robust and minmax-ellipsoid.'),
  quantile: z
    .number()
    .min(0)
    .max(0.5)
    .default(0.025)
    .describe('The quantile at the lower end of each interval of minmax-interval.'),
  sampling: parameters.sampling,
  samples: parameters.samples,
  seed: parameters.seed,
  riskAversions: z.array(z.number().min(0)).min(1).default([0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000]),
  /** The limits on positions, as in a study. */
  constraints: constraintsSchema
    .pick({ minWeight: true, maxWeight: true, bounds: true, groups: true, maxLeverage: true })
    .prefault({}),
});

/** The flags of `tailwalk estimation-risk`, and `constraints`. */
export type EstimationRiskOptions = z.input<typeof estimationRiskSchema>;
type MeanAndCovariance = Pick<Window, 'mean' | 'covariance'>;
type Experiment = z.output<typeof estimationRiskSchema>;

/** A portfolio chosen from one sample: what that sample leads one to expect, and what the true parameters give. */
export interface SampledPortfolio {
  readonly weights: readonly number[];
  readonly estimated: MeanAndStdev;
  readonly actual: MeanAndStdev;
}

/** What `estimationRisk` returns, and `tailwalk estimation-risk --json` prints. */
export interface EstimationRisk {
  readonly assets: readonly string[];
  readonly options: Experiment;
  /** The portfolios of an investor who knows the truth, by rising risk aversion: the options' and many between. */
  readonly trueFrontier: readonly (MeanAndStdev & {
    readonly riskAversion: number;
    readonly weights: readonly number[];
  })[];
  /** For each model, one frontier from each sample, with a portfolio for each of the options' risk aversions. */
  readonly models: readonly { readonly model: string; readonly frontiers: readonly (readonly SampledPortfolio[])[] }[];
}

const MODELS: Record<string, (context: Context, riskAversion: number, options: Experiment) => number[]> = {
  nominal: (context, riskAversion) => weightsOf(meanVariance, context, { riskAversion }),
  'minmax-interval': (context, riskAversion, { quantile, sampling, samples, seed }) =>
    weightsOf(minmaxRobust, context, { set: 'interval', riskAversion, quantile, sampling, samples, seed }),
  'minmax-ellipsoid': (context, riskAversion, { confidence, sampling }) =>
    weightsOf(minmaxRobust, context, { set: 'ellipsoid', riskAversion, confidence, sampling }),
  'cvar-robust': (context, riskAversion, { confidence, sampling, samples, seed }) =>
    weightsOf(cvarRobust, context, { riskAversion, confidence, sampling, samples, seed }),
};

/** From 0.1 to 10,000, so that the true frontier is drawn as a curve. */
const FINE_RISK_AVERSIONS = Array.from({ length: 101 }, (_, k) => 10 ** (k / 20 - 1));

/** The experiment of Zhu, Coleman and Li (2009): what becomes of frontiers that are estimated from samples of a known market. */
export async function estimationRisk(
  market: MarketMoments,
  given: EstimationRiskOptions = {},
  highs?: Highs,
): Promise<EstimationRisk> {
  const parsed = checked(estimationRiskSchema, given, 'options of the experiment');
  const options = { ...parsed, riskAversions: parsed.riskAversions.toSorted((a, b) => a - b) };
  const { assets } = market;
  const truth = { mean: new Float64Array(market.mean), covariance: checkedCovariance(market) };
  checkConstraints(options.constraints, assets, 'constraints');
  const problem = checkSampling({ window: options.window, eligible: assets.length }, options);
  if (problem) throw new InputError('BAD_OPTIONS', problem);

  const contextFor = contextFactory('auto', highs);
  const contextOf = (draw: number) => contextFor(sampleOf(assets, truth, options, draw), options.constraints);
  const models = Object.keys(MODELS).map((model) => ({ model, frontiers: [] as SampledPortfolio[][] }));
  for (let draw = 0; draw < options.draws; draw++) {
    const context = contextOf(draw);
    for (const { model, frontiers } of models) {
      const portfolios = options.riskAversions.map((riskAversion) => MODELS[model](context, riskAversion, options));
      frontiers.push(
        portfolios.map((weights) => ({
          weights,
          estimated: placeOf(context.window, weights),
          actual: placeOf(truth, weights),
        })),
      );
    }
  }
  // Limits on positions are the same for every sample, so any one of them serves for the truth.
  return { assets, options, trueFrontier: trueFrontierOf(truth, contextOf(0), options), models };
}

function sampleOf(
  assets: readonly string[],
  truth: MeanAndCovariance,
  { window: length, seed }: Experiment,
  draw: number,
): Window {
  const returns = drawMultinormal(truth.mean, truth.covariance, length, new Random(seed, 'sample', draw));
  // The robust models seed their own draws by the date, so each sample gets its own.
  return windowOf({ assets, returns, dates: Array.from({ length }, (_, t) => String(draw * length + t + 1)) });
}

function trueFrontierOf(
  truth: MeanAndCovariance,
  { optimize }: Context,
  options: Experiment,
): EstimationRisk['trueFrontier'] {
  const riskAversions = [...new Set([...options.riskAversions, ...FINE_RISK_AVERSIONS])].sort((a, b) => a - b);
  return riskAversions.map((riskAversion) => {
    const { weights } = optimize({ minimize: [meanLoss(truth), scaled(riskAversion, variance(truth))] });
    return { riskAversion, ...placeOf(truth, weights), weights: [...weights] };
  });
}

const placeOf = (moments: MeanAndCovariance, weights: ArrayLike<number>): MeanAndStdev => ({
  mean: dot(moments.mean, weights),
  stdev: valueOf(stdev(moments), weights),
});
