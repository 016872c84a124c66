import { z } from 'zod';
import { riskLimitSchema } from '../../measures/index.js';

const range = {
  min: z.number().optional().describe('The least weight, as a fraction.'),
  max: z.number().optional().describe('The greatest weight, as a fraction.'),
};
const meanReturn = z.union([z.number(), z.literal('equal-weight')]);

const budgetRange = z.strictObject({
  min: z.number().optional().describe('The least sum. Default 0.'),
  max: z.number().optional().describe('The greatest sum. Default 1.'),
});

const exposure = z
  .strictObject({
    name: z.string().min(1).optional().describe("What to call it in messages. Default: the series' name."),
    series: z.string().min(1).optional().describe("The series that has each asset's value, such as its beta."),
    values: z.record(z.string(), z.number()).optional().describe("Instead of a series: each asset's value, by name."),
    min: z.number().optional().describe('The least sum of value times weight.'),
    max: z.number().optional().describe('The greatest sum of value times weight.'),
  })
  .refine(({ series, values }) => !series !== !values, 'must have either series or values')
  .refine(({ min, max }) => (min ?? max) !== undefined, 'must have a min or a max');

/** Every key is optional, so that a strategy overrides the study key by key; `null` lifts the study's rule. */
export const constraintsSchema = z.strictObject({
  minWeight: z.number().nullish().describe('The least weight of each asset. Default 0; negative allows shorts.'),
  maxWeight: z.number().nullish().describe('The greatest weight of each asset, as a fraction. Default 1.'),
  bounds: z
    .record(z.string(), z.strictObject(range))
    .nullish()
    .describe('Bounds for single assets, by name, in place of minWeight and maxWeight.'),
  groups: z
    .record(z.string(), z.strictObject({ assets: z.array(z.string()).min(1).describe('Its members.'), ...range }))
    .nullish()
    .describe('Limits on the total weight of named groups of assets.'),
  budget: z
    .union([z.number(), budgetRange])
    .nullish()
    .describe('What the weights sum to, or a range. Default 1; 0 is market neutral. The rest is cash.'),
  exposures: z.array(exposure).nullish().describe("Limits on the portfolio's beta, duration, carbon or the like."),
  maxLeverage: z.number().positive().nullish().describe('The most gross exposure, Σ|weight|: 1.6 allows 130/30.'),
  minReturn: meanReturn.nullish().describe('A floor on the estimated mean return per period, or that of 1/n.'),
  targetReturn: meanReturn.nullish().describe('The exact estimated mean return per period, or that of 1/n.'),
  maxTurnover: z.number().min(0).nullish().describe('The most one-way turnover, ½Σ|Δweight|, at one rebalance.'),
  turnoverPenalty: z
    .number()
    .min(0)
    .nullish()
    .describe("Added to the objective for each unit of one-way turnover, in the objective's own units."),
  riskLimits: z.array(riskLimitSchema).nullish().describe('Upper limits on risk measures in the window.'),
  maxTrackingError: z
    .number()
    .min(0)
    .max(1, 'must be a yearly fraction, such as 0.03 for 3%')
    .nullish()
    .describe("The most yearly standard deviation, in the window, of the return less the benchmark's."),
  ridgePenalty: z.number().min(0).nullish().describe('Added to the objective for each unit of Σweight².'),
  maxAssets: z.int().min(1).nullish().describe('The most assets held at once.'),
  minPosition: z.number().min(0).nullish().describe('Each weight is either 0 or at least this large in size.'),
  maxNodes: z
    .int()
    .min(1)
    .nullish()
    .describe(
      'The most problems to solve in one search for maxAssets or minPosition. Default: by the number of assets.',
    ),
});

export type Constraints = z.output<typeof constraintsSchema>;
