import { z } from 'zod';
import { riskLimitSchema } from '../../measures/index.js';

const range = {
  min: z.number().optional().describe('The lowest weight allowed, as a fraction.'),
  max: z.number().optional().describe('The highest weight allowed, as a fraction.'),
};
const meanReturn = z.union([z.number(), z.literal('equal-weight')]);

const budgetRange = z.strictObject({
  min: z.number().optional().describe('The lowest sum of the weights. Default: 0.'),
  max: z.number().optional().describe('The highest sum of the weights. Default: 1.'),
});

const exposure = z
  .strictObject({
    name: z.string().min(1).optional().describe("What messages call the exposure. Default: the series' name."),
    series: z
      .string()
      .min(1)
      .optional()
      .describe("The name of a series that holds each asset's value, such as its beta."),
    values: z.record(z.string(), z.number()).optional().describe("Each asset's value by name, in place of a series."),
    min: z.number().optional().describe('The lowest exposure allowed.'),
    max: z.number().optional().describe('The highest exposure allowed.'),
  })
  .refine(({ series, values }) => !series !== !values, 'must have either series or values')
  .refine(({ min, max }) => (min ?? max) !== undefined, 'must have a min or a max');

/** Every key is optional, so that a strategy overrides the study key by key; `null` lifts the study's rule. */
export const constraintsSchema = z.strictObject({
  minWeight: z
    .number()
    .nullish()
    .describe('The lowest weight of each asset. A negative value allows short positions. Default: 0.'),
  maxWeight: z.number().nullish().describe('The highest weight of each asset, as a fraction. Default: 1.'),
  bounds: z
    .record(z.string(), z.strictObject(range))
    .nullish()
    .describe('Bounds for single assets, by name. They replace `minWeight` and `maxWeight` for those assets.'),
  groups: z
    .record(
      z.string(),
      z.strictObject({ assets: z.array(z.string()).min(1).describe('The assets in the group.'), ...range }),
    )
    .nullish()
    .describe('Limits on the total weight of named groups of assets. Groups may overlap.'),
  budget: z
    .union([z.number(), budgetRange])
    .nullish()
    .describe(
      'The sum of the weights, or a range for it. The rest of the wealth is cash, and 0 is market neutral. Default: 1.',
    ),
  exposures: z
    .array(exposure)
    .nullish()
    .describe("Limits on a weighted sum of the assets' values, such as the portfolio's beta, duration or carbon."),
  maxLeverage: z
    .number()
    .positive()
    .nullish()
    .describe('The highest gross exposure, which is the sum of the absolute weights. 1.6 allows a 130/30 portfolio.'),
  minReturn: meanReturn
    .nullish()
    .describe(
      'A floor on the estimated mean return for one period. `equal-weight` sets it to the mean of the equal-weight portfolio.',
    ),
  targetReturn: meanReturn
    .nullish()
    .describe('The exact value that the estimated mean return must have, written like `minReturn`.'),
  maxTurnover: z
    .number()
    .min(0)
    .nullish()
    .describe('The highest one-way turnover at one rebalance: 0.2 allows a fifth of the portfolio to be replaced.'),
  turnoverPenalty: z
    .number()
    .min(0)
    .nullish()
    .describe("A penalty added to the objective for each unit of one-way turnover, in the objective's own units."),
  riskLimits: z.array(riskLimitSchema).nullish().describe('Upper limits on risk measures, computed on the window.'),
  maxTrackingError: z
    .number()
    .min(0)
    .max(1, 'must be a yearly fraction, such as 0.03 for 3%')
    .nullish()
    .describe('The highest yearly tracking error against the benchmark, computed on the window.'),
  ridgePenalty: z
    .number()
    .min(0)
    .nullish()
    .describe('A penalty on the sum of the squared weights, which spreads the portfolio over more assets.'),
  maxAssets: z.int().min(1).nullish().describe('The largest number of assets held at once.'),
  minPosition: z
    .number()
    .min(0)
    .nullish()
    .describe('The smallest size of a holding, long or short. Each weight is either 0 or at least this large.'),
  maxNodes: z
    .int()
    .min(1)
    .nullish()
    .describe(
      'The largest number of problems solved in one search under `maxAssets` or `minPosition`. Default: depends on the number of assets.',
    ),
});

export type Constraints = z.output<typeof constraintsSchema>;
